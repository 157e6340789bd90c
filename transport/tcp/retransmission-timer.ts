import type { Timer } from '../../core/clock.ts';
import type { Host } from '../../core/host.ts';
import { MILLISECOND, SECOND, type Time } from '../../core/time.ts';
import type { TcpSettings } from './settings.ts';

// RFC 6298, sections 2 and 5.
const LONGEST_TIMEOUT: Time = 60 * SECOND;
const MEAN_GAIN = 1 / 8;
const DEVIATION_GAIN = 1 / 4;
const DEVIATIONS = 4;

/** ns-2's first timeout, and the tick of its clock. */
const WITHOUT_SACK = { firstTimeout: 3 * SECOND, leastMargin: 10 * MILLISECOND };
/** Linux's. A sample from every ACK leaves next to no deviation, so the margin has to be wide. */
const WITH_SACK = { firstTimeout: SECOND, leastMargin: 200 * MILLISECOND };

/**
 * Estimates the round trip, and fires when an acknowledgement is overdue. Every acknowledgement
 * restarts it, so a restart only moves a deadline: the host's timer finds out when it fires.
 */
export class RetransmissionTimer {
  /** 0 before the first sample. */
  smoothedRoundTrip: Time = 0;
  private readonly timer: Timer;
  private readonly minTimeout: Time;
  private readonly firstTimeout: Time;
  private readonly leastMargin: Time;
  private firesAt: Time = Infinity;
  private deadline: Time = Infinity;
  private deviation: Time = 0;
  private estimate: Time;
  private backoff = 1;

  constructor(
    private readonly host: Host,
    { sack, minTimeout }: TcpSettings,
    onExpiry: () => void,
  ) {
    const { firstTimeout, leastMargin } = sack ? WITH_SACK : WITHOUT_SACK;
    this.minTimeout = minTimeout;
    this.leastMargin = Math.max(WITHOUT_SACK.leastMargin, Math.min(leastMargin, minTimeout));
    this.estimate = this.firstTimeout = Math.max(firstTimeout, minTimeout);
    this.timer = host.timer(() => {
      this.firesAt = Infinity;
      if (host.now < this.deadline) this.arm();
      else onExpiry();
    });
  }

  get timeout(): Time {
    return Math.min(this.estimate * this.backoff, Math.max(LONGEST_TIMEOUT, this.minTimeout));
  }

  /** A new connection knows nothing of the last. */
  forgetPath(): void {
    this.smoothedRoundTrip = 0;
    this.estimate = this.firstTimeout;
    this.backoff = 1;
  }

  restart(): void {
    this.fireAt(this.host.now + this.timeout);
  }

  fireAt(deadline: Time): void {
    this.deadline = deadline;
    if (deadline < this.firesAt) this.arm();
  }

  addSample(roundTrip: Time): void {
    if (this.smoothedRoundTrip === 0) {
      this.smoothedRoundTrip = roundTrip;
      this.deviation = roundTrip / 2;
    } else {
      this.deviation += DEVIATION_GAIN * (Math.abs(roundTrip - this.smoothedRoundTrip) - this.deviation);
      this.smoothedRoundTrip += MEAN_GAIN * (roundTrip - this.smoothedRoundTrip);
    }
    const margin = Math.max(this.leastMargin, DEVIATIONS * this.deviation);
    this.estimate = Math.max(this.minTimeout, Math.ceil(this.smoothedRoundTrip + margin));
  }

  backOff(): void {
    if (this.estimate * this.backoff < LONGEST_TIMEOUT) this.backoff *= 2;
  }

  endBackoff(): void {
    this.backoff = 1;
  }

  private arm(): void {
    this.firesAt = this.deadline;
    this.timer.start(Math.max(0, this.deadline - this.host.now));
  }
}
