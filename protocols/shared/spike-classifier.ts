import type { LossGuess } from '../../core/host.ts';
import { LONG_AGO, MILLISECOND, type Time } from '../../core/time.ts';

/** Where the two thresholds lie between the least and the greatest delay (Cen, Cosman and Voelker's Spike). */
const SPIKE_START = 1 / 2;
const SPIKE_END = 1 / 3;

export interface SpikeOptions {
  /** On an idle path the range of delays is only jitter, so a narrower range than this holds no spike. */
  readonly minimumRange?: Time;
  /**
   * Spike never forgets, so one outlier or a change of route spoils its thresholds for good. With a memory,
   * an extreme counts for one to two such spans.
   */
  readonly memory?: Time;
}

/** Tells congestion from wireless loss by one-way delay: a loss is congestion if the delay is in a spike. */
export class SpikeClassifier {
  private readonly minimumRange: Time;
  private readonly memory: Time;
  private least = Infinity;
  private greatest = -Infinity;
  private leastInSpan = Infinity;
  private greatestInSpan = -Infinity;
  private spanEnd: Time = LONG_AGO;
  private spiking = false;

  constructor({ minimumRange = 3 * MILLISECOND, memory = Infinity }: SpikeOptions = {}) {
    this.minimumRange = minimumRange;
    this.memory = memory;
  }

  /** Takes every packet. The two times may come from different clocks: a fixed offset cancels. */
  observe(sentAt: Time, arrivedAt: Time): void {
    if (arrivedAt >= this.spanEnd) this.beginSpan(arrivedAt);
    const delay = arrivedAt - sentAt;
    if (delay < this.leastInSpan) this.leastInSpan = delay;
    if (delay > this.greatestInSpan) this.greatestInSpan = delay;
    if (delay < this.least) this.least = delay;
    if (delay > this.greatest) this.greatest = delay;

    const range = this.greatest - this.least;
    const excess = delay - this.least;
    if (range < this.minimumRange) this.spiking = false;
    else if (this.spiking) this.spiking = excess >= range * SPIKE_END;
    else this.spiking = excess > range * SPIKE_START;
  }

  /** The cause of any losses just before the packet last observed. */
  get cause(): LossGuess {
    return this.spiking ? 'congestion' : 'wireless';
  }

  private beginSpan(now: Time): void {
    this.least = this.leastInSpan;
    this.greatest = this.greatestInSpan;
    this.leastInSpan = Infinity;
    this.greatestInSpan = -Infinity;
    this.spanEnd = now + this.memory;
  }
}
