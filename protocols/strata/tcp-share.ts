import { MILLISECOND, type Time, toSeconds } from '../../core/time.ts';
import { LossEventRate } from '../shared/loss-event-rate.ts';
import { lossEventRateFor, type TcpPath, tcpRate } from '../shared/tcp-equation.ts';

const UNMEASURED_ROUND_TRIP: Time = 100 * MILLISECOND;
const GAIN = 1 / 8;

/** The rate that TCP would get on this path, as TFRC reckons it (RFC 5348). */
export class TcpShare {
  /** With empty queues. */
  emptyRoundTrip: Time = UNMEASURED_ROUND_TRIP;
  private meanWait: Time = 0;
  private losses = new LossEventRate();

  constructor(private readonly packetSize: number) {}

  get roundTrip(): Time {
    return this.emptyRoundTrip + this.meanWait;
  }

  /** Infinity until the first loss. */
  get rate(): number {
    return tcpRate(this.path, this.losses.rate);
  }

  /** Forgets all losses. The next is taken to follow a calm that would give TCP `rate()`. */
  restart(rate: () => number): void {
    this.losses = new LossEventRate(() => 1 / lossEventRateFor(this.path, rate()));
  }

  seePacket(now: Time, signals: number): void {
    this.losses.receive(now, signals, this.roundTrip);
  }

  seeEpoch(meanWait: Time): void {
    this.meanWait += GAIN * (meanWait - this.meanWait);
  }

  private get path(): TcpPath {
    return { packetSize: this.packetSize, roundTrip: toSeconds(this.roundTrip) };
  }
}
