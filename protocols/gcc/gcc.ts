import type { RunningMachine, SenderHost } from '../../core/host.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { type Time, toSeconds } from '../../core/time.ts';
import { FeedbackReceiver } from '../realtime/feedback-receiver.ts';
import { type Feedback, REALTIME_FIGURES, REALTIME_PLOTS, RealtimeSender } from '../realtime/realtime-sender.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { gccMachine } from './gcc-machine.ts';
import { OveruseDetector } from './overuse-detector.ts';
import { type GccParams, gccParams } from './params.ts';

/** Among fewer packets, one loss would be a high ratio. WebRTC waits for as many. */
const PACKETS_FOR_RATIO = 20;

class GccSender extends RealtimeSender<GccParams> {
  private readonly detector: OveruseDetector;
  private readonly machine: RunningMachine<typeof gccMachine>;
  private reportedAt: Time;
  private packets = 0;
  private lost = 0;

  constructor(host: SenderHost, params: GccParams) {
    super(host, params, false);
    this.detector = new OveruseDetector(params);
    this.reportedAt = host.now;
    this.machine = host.startMachine(gccMachine, this);
  }

  protected onFeedback({ deliveries, roundTrip, receiveRate }: Feedback): void {
    const { host, detector, machine } = this;
    let sawOveruse = false;
    for (const delivery of deliveries) {
      detector.add(delivery);
      sawOveruse ||= detector.usage === 'OVERUSE';
      this.packets += 1 + delivery.lostBefore;
      this.lost += delivery.lostBefore;
    }
    host.plot('trend', detector.trend / 1000);
    host.plot('trend', detector.threshold / 1000, 'threshold');
    machine.send({
      type: sawOveruse ? 'OVERUSE' : detector.usage,
      receiveRate: receiveRate ?? null,
      roundTrip: toSeconds(roundTrip),
      interval: toSeconds(host.now - this.reportedAt),
    });
    this.reportedAt = host.now;
    if (this.packets < PACKETS_FOR_RATIO) return;
    machine.send({ type: 'LOSS_RATIO', loss: this.lost / this.packets });
    this.packets = this.lost = 0;
  }
}

export const gcc = defineProtocol({
  name: 'gcc',
  description: "Google congestion control, WebRTC's: a real-time stream that slows down when delay starts to grow",
  delivery: 'unicast',
  params: gccParams,
  machines: { sender: gccMachine },
  plots: { ...REALTIME_PLOTS, trend: { title: 'Delay trend', unit: 's', style: 'line' } },
  figureKinds: REALTIME_FIGURES,
  peakPacketRate: ({ minRate, packetSize }) => packetsPerSecond(minRate, packetSize),
  video: ({ packetSize }) => ({ groups: 'streams', packetSize }),
  sender: (host, params) => new GccSender(host, params),
  receiver: (host, params) => new FeedbackReceiver(host, params),
});
