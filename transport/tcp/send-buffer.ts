/** What an application wrote at one go. */
export interface Write {
  readonly lastSegment: number;
  /** Before each of its segments. */
  readonly shortfall: number;
  /** The bytes that its last segment lacks. */
  readonly lacks: number;
}

/** Cuts a connection's writes into segments, and remembers each write until it is acknowledged. */
export class SendBuffer {
  private shortfall = 0;
  private readonly writes: Write[] = [];

  /** `end` is the segment after the last that was written. */
  constructor(
    public end: number,
    private readonly segmentBytes: number,
  ) {}

  write(bytes: number, unacknowledged: number): void {
    const { writes } = this;
    while (writes.length > 0 && writes[0].lastSegment < unacknowledged) writes.shift();
    const segments = Math.ceil(bytes / this.segmentBytes);
    const lacks = bytes === Infinity ? 0 : segments * this.segmentBytes - bytes;
    this.end += segments;
    writes.push({ lastSegment: this.end - 1, shortfall: this.shortfall, lacks });
    this.shortfall += lacks;
  }

  writeOf(segment: number): Write {
    const { writes } = this;
    let low = 0;
    for (let high = writes.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (writes[middle].lastSegment < segment) low = middle + 1;
      else high = middle;
    }
    return writes[low];
  }
}
