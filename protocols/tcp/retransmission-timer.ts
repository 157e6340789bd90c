import type { Timer } from '../../core/clock.ts';
import type { Host } from '../../core/host.ts';
import { MILLISECOND, SECOND, type Time } from '../../core/time.ts';

// RFC 6298, sections 2 and 5. The first timeout and the clock's tick are ns-2's.
const FIRST_TIMEOUT: Time = 3 * SECOND;
const LONGEST_TIMEOUT: Time = 60 * SECOND;
const CLOCK_TICK: Time = 10 * MILLISECOND;
const MEAN_GAIN = 1 / 8;
const DEVIATION_GAIN = 1 / 4;
const DEVIATIONS = 4;

/**
 * Estimates the round trip, and fires when an acknowledgement is overdue. Every acknowledgement
 * restarts it, so a restart only moves a deadline: the host's timer finds out when it fires.
 */
export class RetransmissionTimer {
  private readonly timer: Timer;
  private firesAt: Time = Infinity;
  private deadline: Time = Infinity;
  private mean: Time | undefined = undefined;
  private deviation: Time = 0;
  private timeout: Time;
  private backoff = 1;

  constructor(
    private readonly host: Host,
    private readonly minTimeout: Time,
    onTimeout: () => void,
  ) {
    this.timeout = Math.max(FIRST_TIMEOUT, minTimeout);
    this.timer = host.timer(() => {
      this.firesAt = Infinity;
      if (host.now < this.deadline) this.arm();
      else onTimeout();
    });
  }

  restart(): void {
    const longest = Math.max(LONGEST_TIMEOUT, this.minTimeout);
    this.deadline = this.host.now + Math.min(this.timeout * this.backoff, longest);
    if (this.deadline < this.firesAt) this.arm();
  }

  addSample(roundTrip: Time): void {
    if (this.mean === undefined) {
      this.mean = roundTrip;
      this.deviation = roundTrip / 2;
    } else {
      this.deviation += DEVIATION_GAIN * (Math.abs(roundTrip - this.mean) - this.deviation);
      this.mean += MEAN_GAIN * (roundTrip - this.mean);
    }
    this.timeout = Math.max(this.minTimeout, Math.ceil(this.mean + Math.max(CLOCK_TICK, DEVIATIONS * this.deviation)));
  }

  backOff(): void {
    if (this.timeout * this.backoff < LONGEST_TIMEOUT) this.backoff *= 2;
  }

  endBackoff(): void {
    this.backoff = 1;
  }

  private arm(): void {
    this.firesAt = this.deadline;
    this.timer.start(this.deadline - this.host.now);
  }
}
