import type { RunningMachine, SenderHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import { fromSeconds, type Time } from '../../core/time.ts';
import { PacedStream } from '../shared/paced-stream.ts';
import { toShortUnits } from '../../transport/rtp/rtcp-timing.ts';
import { readRtcp, rtcpPacket } from '../../transport/rtp/rtcp.ts';
import { FeedbackReader } from './feedback-reader.ts';
import { APP_NAME, MEDIA_GROUP, type SenderFields } from './messages.ts';
import type { Signal, WmfcParams } from './params.ts';
import { type Estimate, type SenderEnv, senderMachine } from './sender-machine.ts';

/** Sends the stream and its reports, and passes the receiver's to the machine. */
export class WmfcSender implements Endpoint, SenderEnv {
  private readonly stream: PacedStream;
  private readonly feedback: FeedbackReader;
  private machine: RunningMachine<typeof senderMachine> | undefined = undefined;
  private updates = 0;
  private probabilities = 0;
  private roundTrips = 0;
  private backoffs = 0;

  constructor(
    private readonly host: SenderHost,
    readonly params: WmfcParams,
    signal: Signal,
  ) {
    const header = { ecnCapable: signal === 'marks' };
    this.stream = new PacedStream(host, MEDIA_GROUP, params.packetSize, () => header);
    const wait = Math.round(host.random.between(0, params.startWithin));
    this.feedback = new FeedbackReader(params, signal, host.now + wait);
    const reportTimer = host.timer(() => {
      this.machine ??= host.startMachine(senderMachine, this);
      this.report(false);
      reportTimer.start(params.reportInterval);
    });
    reportTimer.start(wait);
  }

  onControl(packet: Packet): void {
    const report = readRtcp(packet);
    const feedback = report && this.feedback.read(this.host.now, report);
    if (feedback) this.machine?.send({ type: 'REPORT', ...feedback });
  }

  onStop(): void {
    if (this.machine) this.report(true);
  }

  figures(): Figures {
    const { updates } = this;
    return {
      meanProbability: { total: this.probabilities, count: updates },
      meanRoundTrip: { total: this.roundTrips, count: updates },
      backoffs: this.backoffs,
    };
  }

  now(): Time {
    return this.host.now;
  }

  sendAt({ rate, probability, roundTrip }: Estimate): void {
    const { host } = this;
    this.stream.setRate(rate);
    host.plot('rate', rate);
    if (roundTrip === 0) return;
    host.plot('probability', probability);
    host.plot('roundTrip', roundTrip);
    if (!host.measuring) return;
    this.updates++;
    this.probabilities += probability;
    this.roundTrips += roundTrip;
  }

  noteBackoff(): void {
    if (this.host.measuring) this.backoffs++;
  }

  private report(bye: boolean): void {
    const fields: SenderFields = {
      roundTrip: toShortUnits(fromSeconds(this.machine?.snapshot.context.roundTrip ?? 0)),
    };
    const app = this.params.counting === 'round-trip' ? { app: { name: APP_NAME, fields } } : {};
    this.host.sendToReceiver(...rtcpPacket({ ...this.stream.senderReport(), ...app, bye }));
  }
}
