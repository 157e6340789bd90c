import { interpolateSymbol } from './reed-solomon.ts';

export interface BlockListener {
  /** A block's fate: how many of its source packets did not arrive, and whether they were repaired. */
  onBlock(missing: number, repaired: boolean): void;
  /** Takes each source payload, received or repaired. Without it, symbols are only counted. */
  readonly onPayload: ((payload: Uint8Array) => void) | undefined;
}

const NONE = -1;
/** The two counts that each open block has. */
const Count = { symbols: 0, sources: 1 } as const;

/** Gathers one layer's blocks from its groups, which run at different distances behind the stream. */
export class BlockDecoder {
  /** If so, a block that lacks a source packet stays open for the whole window, although its group has gone past it. */
  awaitsLatePackets = false;
  /** A ring of the open blocks' counts. With an object for each block, a large session spends its time fetching them. */
  private readonly counts: Uint16Array;
  /** By block and then by index, until the block is whole. */
  private payloads: Map<number, Map<number, Uint8Array>> | undefined = undefined;
  /** By protection, for each joined group: the block of its latest packet. */
  private readonly reached: number[] = [NONE];
  private oldest = NONE;

  /** No symbol comes more than `window` blocks after the newest. */
  constructor(
    private readonly sourcePackets: number,
    private readonly window: number,
    private readonly listener: BlockListener,
  ) {
    this.counts = new Uint16Array(2 * (window + 1));
  }

  setProtection(protection: number): void {
    while (this.reached.length <= protection) this.reached.push(NONE);
    this.reached.length = protection + 1;
  }

  /** On leaving the layer: blocks that still wait for parity will not get it. The decoder is then as new. */
  close(): void {
    while (this.oldest < this.reached[0]) this.closeOldest();
    this.counts.fill(0);
    this.reached.fill(NONE);
    this.payloads = undefined;
    this.oldest = NONE;
  }

  add(protection: number, block: number, index: number, payload: Uint8Array | undefined): void {
    if (protection === 0) {
      if (payload !== undefined) this.listener.onPayload?.(payload);
      // What was sent before the layer was joined is not lost.
      if (this.oldest === NONE) this.oldest = index === 0 ? block : block + 1;
    }
    if (this.oldest === NONE) return;
    while (this.oldest < block - this.window) this.closeOldest();
    if (block >= this.oldest) this.store(block, index, payload);
    if (block <= this.reached[protection]) return;
    this.reached[protection] = block;
    while (this.isSettled(this.oldest)) this.closeOldest();
  }

  /** Source packets without payloads, of the block whose source packet was the last to be added. */
  addMoreSources(block: number, count: number): void {
    if (block < this.oldest) return;
    this.counts[this.placeOf(block) + Count.symbols] += count;
    this.counts[this.placeOf(block) + Count.sources] += count;
  }

  private placeOf(block: number): number {
    return 2 * (block % (this.window + 1));
  }

  private store(block: number, index: number, payload: Uint8Array | undefined): void {
    const place = this.placeOf(block);
    const symbols = ++this.counts[place + Count.symbols];
    if (index < this.sourcePackets) this.counts[place + Count.sources]++;
    if (payload !== undefined && symbols <= this.sourcePackets) this.decode(block, index, payload);
  }

  private decode(block: number, index: number, payload: Uint8Array): void {
    const { onPayload } = this.listener;
    if (onPayload === undefined) return;
    const known = ((this.payloads ??= new Map()).get(block) ?? new Map()).set(index, payload);
    this.payloads.set(block, known);
    if (known.size < this.sourcePackets) return;
    this.payloads.delete(block);
    for (let source = 0; source < this.sourcePackets; source++) {
      if (!known.has(source)) onPayload(interpolateSymbol(known, source));
    }
  }

  private isWhole(block: number): boolean {
    return this.counts[this.placeOf(block) + Count.symbols] >= this.sourcePackets;
  }

  private isSettled(block: number): boolean {
    if (block >= this.reached[0]) return false;
    if (this.awaitsLatePackets) return this.counts[this.placeOf(block) + Count.sources] >= this.sourcePackets;
    return this.isWhole(block) || this.reached.every((next) => next > block);
  }

  private closeOldest(): void {
    const { counts } = this;
    const block = this.oldest++;
    const place = this.placeOf(block);
    this.listener.onBlock(this.sourcePackets - counts[place + Count.sources], this.isWhole(block));
    counts[place + Count.symbols] = counts[place + Count.sources] = 0;
    this.payloads?.delete(block);
  }
}
