/** Appends little-endian fields to a buffer that grows. */
export class ByteWriter {
  length = 0;
  private buffer = Buffer.allocUnsafeSlow(1024);
  private view = new DataView(this.buffer.buffer);

  /** What has been written. It is not a copy: it holds until the writer is next cleared. */
  get written(): Uint8Array {
    return new Uint8Array(this.buffer.buffer, 0, this.length);
  }

  clear(): void {
    this.length = 0;
  }

  uint8(value: number): void {
    const offset = this.claim(1);
    this.view.setUint8(offset, value);
  }

  int32(value: number): void {
    const offset = this.claim(4);
    this.view.setInt32(offset, value, true);
  }

  float64(value: number): void {
    const offset = this.claim(8);
    this.view.setFloat64(offset, value, true);
  }

  /** Fills in a field that was written before its value was known. */
  patchInt32(offset: number, value: number): void {
    this.view.setInt32(offset, value, true);
  }

  /** A length, and then the bytes. */
  bytes(bytes: Uint8Array): void {
    this.int32(bytes.length);
    const offset = this.claim(bytes.length);
    this.buffer.set(bytes, offset);
  }

  private claim(size: number): number {
    const offset = this.length;
    this.length += size;
    if (this.length > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(this.length, 2 * this.buffer.length));
      this.buffer.copy(larger, 0, 0, offset);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return offset;
  }
}
