import type { LossGuess } from '../../core/host.ts';
import { LONG_AGO, MILLISECOND, type Time } from '../../core/time.ts';

/** Where the two thresholds lie between the least and the greatest delay (Cen, Cosman and Voelker's Spike). */
const SPIKE_START = 1 / 2;
const SPIKE_END = 1 / 3;

/** A narrower range of delays may be only jitter, which unlike a fast link's queue does not stay high for long. */
const NARROW_RANGE: Time = 3 * MILLISECOND;
const LASTING_PACKETS = 16;

/** Packets that meet no queue all take the same time, but for rounding. This share of them shows an idle path. */
const IDLE_SHARE = 1 / 4;
const ROUNDING: Time = 10;

/** A queue stands once so many packets in a row have waited longer than this share of the range. */
const STANDING_PACKETS = 64;
const DRAINED = 1 / 8;

export interface SpikeOptions {
  /**
   * Spike never forgets, so one outlier or a change of route spoils its thresholds for good. With a memory, the
   * greatest delay counts for one to two such spans, and the least until a span shows the path idle at a higher one.
   */
  readonly memory?: Time;
}

/** Tells congestion from wireless loss by one-way delay: a loss is congestion if the delay is in a spike. */
export class SpikeClassifier {
  private readonly memory: Time;
  private least = Infinity;
  private greatest = -Infinity;
  private leastInSpan = Infinity;
  private greatestInSpan = -Infinity;
  private packetsInSpan = 0;
  private packetsAtLeast = 0;
  private spanEnd: Time = LONG_AGO;
  /** 0 outside a spike. */
  private packetsInSpike = 0;
  private packetsSinceDrained = 0;

  constructor({ memory = Infinity }: SpikeOptions = {}) {
    this.memory = memory;
  }

  /** Takes every packet. The two times may come from different clocks: a fixed offset cancels. */
  observe(sentAt: Time, arrivedAt: Time): void {
    if (arrivedAt >= this.spanEnd) this.beginSpan(arrivedAt);
    const delay = arrivedAt - sentAt;
    this.noteInSpan(delay);
    if (delay < this.least) this.least = delay;
    if (delay > this.greatest) this.greatest = delay;

    const range = this.greatest - this.least;
    const excess = delay - this.least;
    const high = this.packetsInSpike > 0 ? excess >= range * SPIKE_END : excess > range * SPIKE_START;
    this.packetsInSpike = high && excess > ROUNDING ? this.packetsInSpike + 1 : 0;
    this.packetsSinceDrained = excess > range * DRAINED + ROUNDING ? this.packetsSinceDrained + 1 : 0;
  }

  /** The cause of any losses just before the packet last observed. */
  get cause(): LossGuess {
    const needed = this.greatest - this.least < NARROW_RANGE ? LASTING_PACKETS : 1;
    return this.packetsInSpike >= needed ? 'congestion' : 'wireless';
  }

  /** No part of Spike's rule. RED, for one, drops from a queue that stands too low for a spike. */
  get queueStands(): boolean {
    return this.packetsSinceDrained >= STANDING_PACKETS;
  }

  private noteInSpan(delay: Time): void {
    this.packetsInSpan++;
    if (delay > this.greatestInSpan) this.greatestInSpan = delay;
    if (delay < this.leastInSpan - ROUNDING) {
      this.leastInSpan = delay;
      this.packetsAtLeast = 0;
    }
    if (delay <= this.leastInSpan + ROUNDING) this.packetsAtLeast++;
  }

  private beginSpan(now: Time): void {
    // A queue that stands through a span raises its least delay too, and must not pass for a longer path.
    const idle = this.packetsAtLeast >= Math.max(LASTING_PACKETS, IDLE_SHARE * this.packetsInSpan);
    if (idle) this.least = this.leastInSpan;
    this.greatest = this.greatestInSpan;
    this.leastInSpan = Infinity;
    this.greatestInSpan = -Infinity;
    this.packetsInSpan = this.packetsAtLeast = 0;
    this.spanEnd = now + this.memory;
  }
}
