/** Bits in a buffer of fixed size, most significant first. Past its end, writes are dropped and reads give 0. */
export class Bits {
  private position = 0;
  /** Sixteen times the recent mean of the runs' lengths in bits, which sets the order of their code. */
  private runScale = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Whether a bit was written or read past the end. */
  get overrun(): boolean {
    return this.position > this.bytes.length * 8;
  }

  get written(): Uint8Array {
    return this.bytes.slice(0, Math.ceil(this.position / 8));
  }

  writeBit(bit: number): void {
    const index = this.position >> 3;
    if (bit !== 0 && index < this.bytes.length) this.bytes[index] |= 0x80 >> (this.position & 7);
    this.position++;
  }

  readBit(): number {
    const index = this.position >> 3;
    const bit = index < this.bytes.length ? (this.bytes[index] >> (7 - (this.position & 7))) & 1 : 0;
    this.position++;
    return bit;
  }

  /** An exponential Golomb code whose order follows the runs before it. */
  writeRun(run: number): void {
    const order = this.order;
    const code = run + (1 << order);
    const top = 31 - Math.clz32(code);
    this.position += top - order;
    for (let place = top; place >= 0; place--) this.writeBit((code >> place) & 1);
    this.adapt(run);
  }

  readRun(): number {
    const order = this.order;
    let top = order;
    while (this.readBit() === 0 && !this.overrun) top++;
    let code = 1;
    for (let place = 0; place < top; place++) code = (code << 1) | this.readBit();
    const run = code - (1 << order);
    this.adapt(run);
    return run;
  }

  private get order(): number {
    return Math.max(0, (this.runScale - 8) >> 4);
  }

  private adapt(run: number): void {
    this.runScale += 4 * (32 - Math.clz32(run)) - (this.runScale >> 2);
  }
}
