import type { Time } from '../../../core/time.ts';
import type { Acknowledgement } from './congestion-control.ts';

// Linux's long-term estimate, which the draft leaves out.
const INTERVAL_ROUNDS = { least: 4, most: 16 };
/** Lost segments for each that is delivered. */
const HEAVY_LOSS = 0.2;
const SAME_RATE = 1 / 8;
const POLICED_ROUNDS = 48;

interface Interval {
  readonly beganAt: Time;
  readonly delivered: number;
  readonly lost: number;
}

/** Takes two intervals in a row with heavy loss and about the same rate for the work of a policer. */
export class PolicerWatch {
  /** The policer's, in segments a nanosecond, or 0 while there seems to be none. */
  rate = 0;
  private interval: Interval | undefined = undefined;
  private rounds = 0;
  private lastIntervalRate = 0;

  /** For each ACK while `rate` is 0. An interval begins and ends at a loss, when a policer has no tokens left. */
  watch(ack: Acknowledgement, now: Time, roundBegan: boolean, limited: boolean): void {
    const { interval } = this;
    if (interval === undefined) return ack.lost > 0 ? this.beginInterval(ack, now) : undefined;
    if (roundBegan) this.rounds++;
    if (limited || this.rounds > INTERVAL_ROUNDS.most) return this.forget();
    if (this.rounds < INTERVAL_ROUNDS.least || ack.lost === 0) return;
    const delivered = ack.totalDelivered - interval.delivered;
    if (ack.totalLost - interval.lost < HEAVY_LOSS * delivered) return;

    const rate = delivered / (now - interval.beganAt);
    const last = this.lastIntervalRate;
    if (Math.abs(rate - last) <= SAME_RATE * last) this.rate = (rate + last) / 2;
    this.lastIntervalRate = rate;
    this.beginInterval(ack, now);
  }

  /** For each round at the policer's rate. The last sets `rate` back to 0. */
  countPolicedRound(): void {
    if (++this.rounds >= POLICED_ROUNDS) this.forget();
  }

  private beginInterval({ totalDelivered, totalLost }: Acknowledgement, now: Time): void {
    this.interval = { beganAt: now, delivered: totalDelivered, lost: totalLost };
    this.rounds = 0;
  }

  private forget(): void {
    this.interval = undefined;
    this.rate = this.lastIntervalRate = 0;
  }
}
