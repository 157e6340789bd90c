/** Bytes that are not what they claim to be. */
export class WireError extends Error {
  override readonly name = 'WireError';
}

/** Reads what a ByteWriter wrote, and throws a WireError where it cannot. */
export class ByteReader {
  readonly view: DataView;
  private offset = 0;

  constructor(private readonly source: Uint8Array) {
    this.view = new DataView(source.buffer, source.byteOffset, source.length);
  }

  get done(): boolean {
    return this.offset === this.source.length;
  }

  uint8(): number {
    return this.view.getUint8(this.skip(1));
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), true);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  /** How many items follow, each of at least `size` bytes. A false count cannot ask for memory. */
  count(size: number): number {
    const count = this.int32();
    if (count < 0 || count * size > this.source.length - this.offset) throw new WireError('a count runs past the end');
    return count;
  }

  /** A view, not a copy. */
  bytes(): Uint8Array {
    const length = this.count(1);
    return new Uint8Array(this.source.buffer, this.source.byteOffset + this.skip(length), length);
  }

  /** Passes over `size` bytes, and says where they start. */
  skip(size: number): number {
    const start = this.offset;
    this.offset += size;
    if (this.offset > this.source.length) throw new WireError('the data ends too soon');
    return start;
  }
}
