import { interpolateSymbol } from './reed-solomon.ts';

/** Keeps one layer's recent payloads, and works out their parity as it is sent. */
export class BlockEncoder {
  private readonly blocks = new Map<number, Map<number, Uint8Array>>();
  private taken = 0;

  /** `take` gives the layer's next payload, always of one length. `window` is how many blocks to keep. */
  constructor(
    private readonly sourcePackets: number,
    private readonly window: number,
    private readonly take: () => Uint8Array,
  ) {}

  /** Takes payloads until `count` have been taken in all. */
  fill(count: number): void {
    for (; this.taken < count; this.taken++) {
      const block = Math.floor(this.taken / this.sourcePackets);
      const index = this.taken % this.sourcePackets;
      if (index === 0) {
        this.blocks.set(block, new Map());
        this.blocks.delete(block - this.window);
      }
      this.sourcesOf(block).set(index, this.take());
    }
  }

  symbol(block: number, index: number): Uint8Array {
    this.fill(block * this.sourcePackets + Math.min(index + 1, this.sourcePackets));
    const sources = this.sourcesOf(block);
    return sources.get(index) ?? interpolateSymbol(sources, index);
  }

  private sourcesOf(block: number): Map<number, Uint8Array> {
    const sources = this.blocks.get(block);
    if (sources === undefined) throw new RangeError(`block ${block} was held back for longer than it is kept`);
    return sources;
  }
}
