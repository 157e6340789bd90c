import { MILLISECOND, type Time, toSeconds } from '../../core/time.ts';
import { LossEventRate } from '../shared/loss-event-rate.ts';
import { lossEventRateFor, type TcpPath, tcpRate } from '../shared/tcp-equation.ts';

const UNMEASURED_ROUND_TRIP: Time = 100 * MILLISECOND;
const GAIN = 1 / 8;
/**
 * TCP's packets follow its ACKs into the places that a full queue frees, so a paced stream meets losses that TCP is spared.
 * A loss event therefore lasts until the queue has fallen by this share, as it does once TCP is hit, or this many round trips.
 */
const FALL = 0.25;
const LONGEST_EVENT = 4;

/** The rate that TCP would get on this path, as TFRC reckons it (RFC 5348). */
export class TcpShare {
  /** With empty queues. */
  emptyRoundTrip: Time = UNMEASURED_ROUND_TRIP;
  /** At the newest loss event; 0 once the queue has fallen from there. */
  private waitAtLoss: Time = 0;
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

  seePacket(now: Time, signals: number, wait: Time): void {
    if (wait < (1 - FALL) * this.waitAtLoss) this.waitAtLoss = 0;
    const span = this.waitAtLoss > 0 ? LONGEST_EVENT * this.roundTrip : this.roundTrip;
    if (this.losses.receive(now, signals, span) > 0) this.waitAtLoss = wait;
  }

  seeEpoch(meanWait: Time): void {
    this.meanWait += GAIN * (meanWait - this.meanWait);
  }

  private get path(): TcpPath {
    return { packetSize: this.packetSize, roundTrip: toSeconds(this.roundTrip) };
  }
}
