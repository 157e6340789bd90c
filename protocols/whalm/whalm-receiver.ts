import { CONTROL_GROUP, type ReceiverHost, type RunningMachine } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import type { Random } from '../../core/random.ts';
import { type Time, toSeconds } from '../../core/time.ts';
import { fromShortUnits, toShortUnits } from '../../transport/rtp/rtcp-timing.ts';
import { readRtcp, rtcpPacket, type RtcpReport } from '../../transport/rtp/rtcp.ts';
import { ssrcOf } from '../../transport/rtp/rtp.ts';
import { BandwidthEstimator } from './bandwidth-estimator.ts';
import { NO_PERIOD, readControlReport, readReplyTo, writeBandwidthReport } from './messages.ts';
import type { WhalmParams } from './params.ts';
import { type ReceiverControls, receiverMachine } from './receiver-machine.ts';
import { Sampler, type Samples } from './sampler.ts';

export interface ReceiverNotes {
  /** Null while no data came. */
  readonly bandwidths: Samples<number | null>;
  /** Sent after the warm-up. */
  readonly reports: number;
}

export class WhalmReceiver implements Endpoint, ReceiverControls {
  readonly random: Random;
  readonly estimator: BandwidthEstimator;
  private level = 0;
  private reports = 0;
  private readonly sampler: Sampler<number | null>;
  private readonly machine: RunningMachine<typeof receiverMachine>;

  constructor(
    private readonly host: ReceiverHost,
    readonly params: WhalmParams,
  ) {
    this.random = host.random;
    this.estimator = new BandwidthEstimator(params, host.now);
    host.join(CONTROL_GROUP);
    this.machine = host.startMachine(receiverMachine, this);
    this.sampler = new Sampler(host, () => (this.estimator.hearsData(host.now) ? this.bandwidth : null));
  }

  onData(packet: Packet, lost: number): void {
    const cause = this.estimator.receive(this.host.now, packet, lost);
    if (lost > 0) this.host.classifyLoss(cause);
  }

  onLateData(packet: Packet): void {
    this.estimator.receiveLate(packet);
  }

  onControl(packet: Packet): void {
    const rtcp = readRtcp(packet);
    if (rtcp === undefined) return;
    const control = readControlReport(rtcp);
    if (control === undefined) {
      this.estimator.delay.observe(this.host.now - packet.sentAt, this.roundTripFrom(rtcp));
    } else if (control.periodId !== this.machine.snapshot.context.periodId) {
      this.machine.send({ type: 'CONTROL_REPORT', ...control });
      this.plot();
    }
  }

  subscribe(level: number): void {
    while (this.level < level) this.host.join(++this.level);
    while (this.level > level) this.host.leave(this.level--);
    this.host.setLevel(level);
  }

  report(periodId: number, rank: number): void {
    const { host, bandwidth } = this;
    if (periodId === NO_PERIOD && !this.estimator.hearsData(host.now)) return;
    const app = writeBandwidthReport({ periodId, bandwidth, rank, stamp: toShortUnits(host.now) });
    host.sendToSender(...rtcpPacket({ ssrc: ssrcOf(host.address), app }));
    if (host.measuring) this.reports++;
  }

  figures(): Figures {
    const { delay, lossEventRate } = this.estimator;
    return { reports: this.reports, roundTrip: delay.measured ? toSeconds(delay.roundTrip) : null, lossEventRate };
  }

  notes(): ReceiverNotes {
    return { bandwidths: this.sampler.copy(), reports: this.reports };
  }

  private get bandwidth(): number {
    return this.estimator.bandwidth(this.machine.snapshot.context.rates, this.level);
  }

  private roundTripFrom(rtcp: RtcpReport): Time | undefined {
    const reply = readReplyTo(ssrcOf(this.host.address), rtcp);
    return reply && Math.max(1, fromShortUnits((toShortUnits(this.host.now) - reply.stamp) >>> 0) - reply.held);
  }

  private plot(): void {
    const { host, estimator } = this;
    const { rates, bandwidth, level } = this.machine.snapshot.context;
    host.plot('bandwidth', bandwidth, 'expected');
    host.plot('bandwidth', rates[level - 1], 'subscribed');
    host.plot('roundTrip', toSeconds(estimator.delay.roundTrip));
    if (estimator.lossEventRate !== null) host.plot('lossEventRate', estimator.lossEventRate);
  }
}
