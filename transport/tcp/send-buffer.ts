import type { Value } from '../../core/value.ts';

/** What an application wrote at one go, with what it added before the last segment had gone. */
export interface Write {
  readonly firstSegment: number;
  lastSegment: number;
  /** Before each of its segments. */
  readonly shortfall: number;
  /** The bytes that its last segment lacks. */
  lacks: number;
  readonly message: Value | undefined;
}

/** Cuts a connection's writes into segments, and remembers each write until it is acknowledged. */
export class SendBuffer {
  private readonly writes: Write[] = [];
  private last: Write | undefined = undefined;

  /** `end` is the segment after the last that was written. */
  constructor(
    public end: number,
    private readonly segmentBytes: number,
  ) {}

  get isUnused(): boolean {
    return this.last === undefined;
  }

  /** Begins a new segment. */
  write(bytes: number, message: Value | undefined, unacknowledged: number): void {
    const { writes, last } = this;
    if (this.end === Infinity) throw new RangeError('nothing can follow a write without an end');
    while (writes.length > 0 && writes[0].lastSegment < unacknowledged) writes.shift();
    const shortfall = last === undefined ? 0 : last.shortfall + last.lacks;
    writes.push((this.last = { firstSegment: this.end, lastSegment: this.end - 1, shortfall, lacks: 0, message }));
    this.extend(bytes);
  }

  /** Adds to the last write, whose last segment has not gone yet. */
  extend(bytes: number): void {
    const last = this.last as Write;
    const segments = Math.ceil((bytes - last.lacks) / this.segmentBytes);
    last.lacks = bytes === Infinity ? 0 : segments * this.segmentBytes + last.lacks - bytes;
    last.lastSegment += segments;
    this.end += segments;
  }

  writeOf(segment: number): Write {
    const { writes, last } = this;
    if (last !== undefined && segment >= last.firstSegment) return last;
    let low = 0;
    for (let high = writes.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (writes[middle].lastSegment < segment) low = middle + 1;
      else high = middle;
    }
    return writes[low];
  }
}
