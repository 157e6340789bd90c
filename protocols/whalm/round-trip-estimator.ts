import { LONG_AGO, type Time } from '../../core/time.ts';

/** The weight of the old estimate in equation 8. */
const SMOOTHING = 0.9;

/**
 * A receiver of a large session seldom reports, so it seldom measures its round trip. In between it follows the
 * one-way delay of the sender's reports, in which the offset between the two clocks cancels.
 */
export class RoundTripEstimator {
  measured = false;
  /** The round trip less the one-way reading. It starts below any such difference. */
  private wayBack: Time = LONG_AGO;
  /** Stands in for the round trip until it is measured. */
  private readonly assumed: Time;

  constructor(public roundTrip: Time) {
    this.assumed = roundTrip;
  }

  /** Takes each report of the sender's: its arrival less its stamp, and the round trip if it answers this receiver. */
  observe(oneWay: Time, measurement?: Time): void {
    if (measurement !== undefined) {
      if (!this.measured) this.roundTrip = measurement;
      this.measured = true;
      this.wayBack = measurement - oneWay;
    } else if (!this.measured) this.wayBack = Math.max(this.wayBack, this.assumed - oneWay);
    this.roundTrip = SMOOTHING * this.roundTrip + (1 - SMOOTHING) * Math.max(1, oneWay + this.wayBack);
  }
}
