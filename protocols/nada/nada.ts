import type { RunningMachine, SenderHost } from '../../core/host.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { type Time, toSeconds } from '../../core/time.ts';
import { FeedbackReceiver } from '../realtime/feedback-receiver.ts';
import { type Feedback, REALTIME_FIGURES, REALTIME_PLOTS, RealtimeSender } from '../realtime/realtime-sender.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { CongestionSignal } from './congestion-signal.ts';
import { nadaMachine } from './nada-machine.ts';
import { type NadaParams, nadaParams } from './params.ts';

class NadaSender extends RealtimeSender<NadaParams> {
  private readonly signal: CongestionSignal;
  private readonly machine: RunningMachine<typeof nadaMachine>;
  private reportedAt: Time;

  constructor(host: SenderHost, params: NadaParams) {
    super(host, params, params.ecn);
    this.signal = new CongestionSignal(params);
    this.reportedAt = host.now;
    this.machine = host.startMachine(nadaMachine, this);
  }

  protected onFeedback(feedback: Feedback): void {
    const { host, signal } = this;
    signal.update(feedback);
    const [congestion, roundTrip, interval] = [signal.value, feedback.roundTrip, host.now - this.reportedAt].map(
      toSeconds,
    );
    this.reportedAt = host.now;
    host.plot('congestion', congestion);
    const { receiveRate = 0 } = feedback;
    this.machine.send({ type: 'REPORT', isClear: signal.isClear, congestion, receiveRate, roundTrip, interval });
  }
}

export const nada = defineProtocol({
  name: 'nada',
  description: 'NADA (RFC 8698): a real-time stream that holds a short, steady queue',
  delivery: 'unicast',
  params: nadaParams,
  machines: { sender: nadaMachine },
  plots: { ...REALTIME_PLOTS, congestion: { title: 'Congestion signal', unit: 's', style: 'line' } },
  figureKinds: REALTIME_FIGURES,
  peakPacketRate: ({ minRate, packetSize }) => packetsPerSecond(minRate, packetSize),
  video: ({ packetSize }) => ({ groups: 'streams', packetSize }),
  sender: (host, params) => new NadaSender(host, params),
  receiver: (host, params) => new FeedbackReceiver(host, params),
});
