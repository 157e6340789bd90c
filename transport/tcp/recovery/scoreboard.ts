import { LONG_AGO, type Time } from '../../../core/time.ts';
import { wholeNumber } from '../../../core/value.ts';

/** Stands for no segment. */
export const NONE = -1;

/** A segment's row, as of its latest transmission. */
const enum Cell {
  sentAt,
  /** Counts the connection's transmissions, since many may share a time. */
  order,
  fate,
  /** Once delivered: all from this segment up to that one are. */
  deliveredUpTo,
  width,
}

/** A lost one remembers whether it was a repeat. */
const enum Fate {
  inFlight,
  repeatInFlight,
  lost,
  repeatLost,
  delivered,
}

const FIRST_CAPACITY = 16;

/**
 * What has become of each outstanding segment (RFC 6675, section 3). Nothing searches the window: first transmissions
 * leave in the order of their numbers, repeats and the lost are listed, and a SACK block jumps over what earlier ones
 * covered. The lists keep stale entries until those reach the front.
 */
export class Scoreboard {
  /** RFC 6675's pipe. */
  inFlight = 0;
  repeatsInFlight = 0;
  /** Delivered, but beyond a gap. */
  sacked = 0;
  /** Over the connection's life. */
  losses = 0;
  highestDelivered = 0;

  // Since `beginAck`.
  delivered = 0;
  lowestDelivered = NONE;
  /** The last sent of them. One whose earlier copy was what arrived does not count, since that copy's time is not kept. */
  newestDelivered = NONE;
  private newestOrder = 0;
  private echoedTime: Time = LONG_AGO;

  private next: number;
  /** No first transmission below it is in flight. */
  private firstOriginal: number;
  private transmissions = 0;
  private lostCount = 0;
  /** By number, in a ring whose length is a power of two. */
  private rows: Float64Array;
  private mask = FIRST_CAPACITY - 1;
  private readonly width: number;
  /** Pairs of a segment and its order, the earliest first. */
  private repeats: number[] = [];
  private firstRepeat = 0;
  /** The lowest first. */
  private lost: number[] = [];
  private lostFrom = 0;

  /** Each row has `spareCells` more, for the rate sampler. */
  constructor(
    private oldest: number,
    spareCells = 0,
  ) {
    this.next = this.firstOriginal = oldest;
    this.width = Cell.width + spareCells;
    this.rows = new Float64Array(FIRST_CAPACITY * this.width);
  }

  /** The earliest sent of those in flight (RFC 8985, section 6.2). */
  get longestInFlight(): number {
    if (this.inFlight === 0) return NONE;
    let original = Math.max(this.firstOriginal, this.oldest);
    while (original < this.next && this.fateOf(original) !== Fate.inFlight) original++;
    this.firstOriginal = original;
    if (this.repeatsInFlight === 0) return original;
    const repeat = this.longestRepeatInFlight();
    return original < this.next && this.orderOf(original) < this.orderOf(repeat) ? original : repeat;
  }

  /** The lowest that is lost and not yet sent again. */
  get firstLost(): number {
    if (this.lostCount === 0) return NONE;
    while (!this.isLost(this.lost[this.lostFrom])) this.lostFrom++;
    return this.lost[this.lostFrom];
  }

  sentAt(segment: number): Time {
    return this.rows[this.rowOf(segment) + Cell.sentAt];
  }

  orderOf(segment: number): number {
    return this.rows[this.rowOf(segment) + Cell.order];
  }

  spare(segment: number, cell: number): number {
    return this.rows[this.rowOf(segment) + Cell.width + cell];
  }

  setSpare(segment: number, cell: number, value: number): void {
    this.rows[this.rowOf(segment) + Cell.width + cell] = value;
  }

  /** For the next new segment, or for an outstanding one that is not known to be delivered. */
  noteSent(segment: number, now: Time): void {
    const isRepeat = segment < this.next;
    if (isRepeat) this.listRepeat(segment);
    else if (this.next++ - this.oldest > this.mask) this.widen();
    const { rows } = this;
    const row = this.rowOf(segment);
    rows[row + Cell.sentAt] = now;
    rows[row + Cell.order] = ++this.transmissions;
    rows[row + Cell.fate] = isRepeat ? Fate.repeatInFlight : Fate.inFlight;
    this.inFlight++;
  }

  /** `echoedTime` is when the packet that drew the ACK was sent. */
  beginAck(echoedTime: Time): void {
    this.echoedTime = echoedTime;
    this.delivered = this.newestOrder = 0;
    this.lowestDelivered = this.newestDelivered = NONE;
  }

  acknowledgeUpTo(expected: number): void {
    for (; this.oldest < expected; this.oldest++) {
      if (this.fateOf(this.oldest) === Fate.delivered) this.sacked--;
      else this.deliver(this.oldest);
    }
  }

  acknowledgeBlock(from: number, to: number): void {
    if (from < this.oldest) return;
    let segment = from;
    while (segment < to) {
      if (this.fateOf(segment) !== Fate.delivered) {
        this.sacked++;
        this.deliver(segment);
      }
      segment = wholeNumber(this.rows[this.rowOf(segment) + Cell.deliveredUpTo]);
    }
    this.rows[this.rowOf(from) + Cell.deliveredUpTo] = segment;
  }

  /** For one in flight. */
  markLost(segment: number): void {
    const fate = this.fateOf(segment);
    this.withdraw(fate);
    this.rows[this.rowOf(segment) + Cell.fate] = fate === Fate.inFlight ? Fate.lost : Fate.repeatLost;
    if (this.lostCount++ === 0) this.lost.length = this.lostFrom = 0;
    else if (2 * this.lostFrom > this.lost.length) [this.lost, this.lostFrom] = [this.lost.slice(this.lostFrom), 0];
    const { lost } = this;
    let place = lost.length;
    for (let low = this.lostFrom; low < place;) {
      const middle = (low + place) >> 1;
      if (lost[middle] < segment) low = middle + 1;
      else place = middle;
    }
    if (place === lost.length) lost.push(segment);
    else lost.splice(place, 0, segment);
    this.losses++;
  }

  /** After a false alarm: they were sent before all that is in flight. */
  restoreLost(): void {
    const repeats: number[] = [];
    for (let segment = this.firstLost; segment !== NONE; segment = this.firstLost) {
      const isRepeat = this.fateOf(segment) === Fate.repeatLost;
      this.rows[this.rowOf(segment) + Cell.fate] = isRepeat ? Fate.repeatInFlight : Fate.inFlight;
      if (isRepeat) repeats.push(segment);
      else this.firstOriginal = Math.min(this.firstOriginal, segment);
      this.lostCount--;
      this.losses--;
      this.inFlight++;
    }
    this.repeatsInFlight += repeats.length;
    const pairs = repeats.sort((a, b) => this.orderOf(a) - this.orderOf(b)).flatMap((one) => [one, this.orderOf(one)]);
    [this.repeats, this.firstRepeat] = [pairs.concat(this.repeats.slice(this.firstRepeat)), 0];
  }

  private rowOf(segment: number): number {
    return (segment & this.mask) * this.width;
  }

  private fateOf(segment: number): Fate {
    return this.rows[this.rowOf(segment) + Cell.fate];
  }

  private isLost(segment: number): boolean {
    const fate = this.fateOf(segment);
    return segment >= this.oldest && (fate === Fate.lost || fate === Fate.repeatLost);
  }

  private longestRepeatInFlight(): number {
    for (const { repeats } = this; ; this.firstRepeat += 2) {
      const segment = wholeNumber(repeats[this.firstRepeat]);
      const isLatest = this.orderOf(segment) === repeats[this.firstRepeat + 1];
      if (isLatest && this.fateOf(segment) === Fate.repeatInFlight) return segment;
    }
  }

  private listRepeat(segment: number): void {
    this.withdraw(this.fateOf(segment));
    if (this.repeatsInFlight++ === 0) this.repeats.length = this.firstRepeat = 0;
    else if (2 * this.firstRepeat > this.repeats.length) {
      [this.repeats, this.firstRepeat] = [this.repeats.slice(this.firstRepeat), 0];
    }
    this.repeats.push(segment, this.transmissions + 1);
  }

  private widen(): void {
    const { rows, mask, width } = this;
    // The rows repeat, so each segment finds its own under the wider mask too.
    this.rows = new Float64Array(2 * (mask + 1) * width);
    this.rows.set(rows);
    this.rows.set(rows, rows.length);
    this.mask = 2 * mask + 1;
  }

  private deliver(segment: number): void {
    const { rows } = this;
    const row = this.rowOf(segment);
    this.withdraw(rows[row + Cell.fate]);
    rows[row + Cell.fate] = Fate.delivered;
    rows[row + Cell.deliveredUpTo] = segment + 1;
    if (this.delivered++ === 0 || segment < this.lowestDelivered) this.lowestDelivered = segment;
    if (segment > this.highestDelivered) this.highestDelivered = segment;
    if (rows[row + Cell.sentAt] <= this.echoedTime && rows[row + Cell.order] > this.newestOrder) {
      this.newestOrder = wholeNumber(rows[row + Cell.order]);
      this.newestDelivered = segment;
    }
  }

  private withdraw(fate: Fate): void {
    if (fate >= Fate.lost) this.lostCount--;
    else {
      this.inFlight--;
      if (fate === Fate.repeatInFlight) this.repeatsInFlight--;
    }
  }
}
