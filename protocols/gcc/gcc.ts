import type { RunningMachine, SenderHost } from '../../core/host.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { type Time, toSeconds } from '../../core/time.ts';
import { FeedbackReceiver } from '../realtime/feedback-receiver.ts';
import { type Feedback, REALTIME_FIGURES, REALTIME_PLOTS, RealtimeSender } from '../realtime/realtime-sender.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { gccMachine, Loss } from './gcc-machine.ts';
import { LossRatio } from './loss-ratio.ts';
import { OveruseDetector } from './overuse-detector.ts';
import { type GccParams, gccParams } from './params.ts';

class GccSender extends RealtimeSender<GccParams> {
  private readonly detector: OveruseDetector;
  private readonly machine: RunningMachine<typeof gccMachine>;
  private reportedAt: Time;
  private readonly losses = new LossRatio();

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
      // Section 5.1 of the draft.
      if (!delivery.isLate) detector.add(delivery);
      sawOveruse ||= detector.usage === 'OVERUSE';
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
    const loss = this.losses.after(deliveries);
    if (loss === undefined) return;
    machine.send({ type: 'LOSS_RATIO', loss });
    if (loss > Loss.high) this.losses.startOver(host.now);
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
