import { interpolateSymbol } from './reed-solomon.ts';

export interface BlockListener {
  /** A block's fate: how many of its source packets did not arrive, and whether they were repaired. */
  onBlock(missing: number, repaired: boolean): void;
  /** Takes each source payload, received or repaired. Without it, symbols are only counted. */
  readonly onPayload: ((payload: Uint8Array) => void) | undefined;
}

interface OpenBlock {
  symbols: number;
  sources: number;
  /** By index, until the block is whole. */
  payloads: Map<number, Uint8Array> | undefined;
}

const NONE = -1;

/** Gathers one layer's blocks from its groups, which run at different distances behind the stream. */
export class BlockDecoder {
  private readonly open = new Map<number, OpenBlock>();
  /** By protection, for each joined group: the block of its latest packet. */
  private readonly reached: number[] = [NONE];
  private oldest = NONE;
  private newest = NONE;

  /** No symbol comes more than `window` blocks after the newest. */
  constructor(
    private readonly sourcePackets: number,
    private readonly window: number,
    private readonly listener: BlockListener,
  ) {}

  setProtection(protection: number): void {
    while (this.reached.length <= protection) this.reached.push(NONE);
    this.reached.length = protection + 1;
  }

  add(protection: number, block: number, index: number, payload: Uint8Array | undefined): void {
    if (protection === 0) {
      if (payload !== undefined) this.listener.onPayload?.(payload);
      // What was sent before the layer was joined is not lost.
      if (this.oldest === NONE) this.oldest = index === 0 ? block : block + 1;
    }
    if (this.oldest === NONE) return;
    if (block >= this.oldest) this.store(block, index, payload);
    if (block === this.reached[protection]) return;
    this.reached[protection] = block;
    this.newest = Math.max(this.newest, block);
    while (this.isSettled(this.oldest)) this.closeOldest();
  }

  /** On leaving the layer: blocks that still wait for parity will not get it. */
  close(): void {
    while (this.oldest < this.reached[0]) this.closeOldest();
  }

  private store(number: number, index: number, payload: Uint8Array | undefined): void {
    let block = this.open.get(number);
    if (block === undefined) this.open.set(number, (block = { symbols: 0, sources: 0, payloads: undefined }));
    block.symbols++;
    if (index < this.sourcePackets) block.sources++;

    const { onPayload } = this.listener;
    if (payload === undefined || onPayload === undefined || block.symbols > this.sourcePackets) return;
    const payloads = (block.payloads ??= new Map()).set(index, payload);
    if (payloads.size < this.sourcePackets) return;
    block.payloads = undefined;
    for (let source = 0; source < this.sourcePackets; source++) {
      if (!payloads.has(source)) onPayload(interpolateSymbol(payloads, source));
    }
  }

  private isSettled(block: number): boolean {
    if (block < this.newest - this.window) return true;
    if (block >= this.reached[0]) return false;
    return (this.open.get(block)?.symbols ?? 0) >= this.sourcePackets || this.reached.every((next) => next > block);
  }

  private closeOldest(): void {
    const block = this.open.get(this.oldest);
    this.open.delete(this.oldest++);
    this.listener.onBlock(this.sourcePackets - (block?.sources ?? 0), (block?.symbols ?? 0) >= this.sourcePackets);
  }
}
