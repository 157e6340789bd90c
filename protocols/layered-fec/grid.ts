import { SECOND, type Time } from '../../core/time.ts';
import { blockFailure, type GilbertChannel, shortestBlock } from './gilbert.ts';

/** A place in the grid, or all that a receiver takes up to it. Both count from 0: the paper's (i, j) and (v, f). */
export interface Cell {
  readonly layer: number;
  readonly protection: number;
}

export interface GridParams {
  readonly layers: readonly number[];
  readonly packetSize: number;
  readonly sourcePackets: number;
  readonly channels: readonly GilbertChannel[];
  readonly blockFailure: number | readonly number[];
}

/** The groups of figure 2: for each video layer, its source packets and then its FEC layers. */
export class Grid {
  readonly topLayer: number;
  readonly topProtection: number;
  readonly cells: readonly Cell[];
  /** Table 2's n, by layer and protection. */
  readonly blockLengths: readonly (readonly number[])[];
  private readonly targets: readonly number[];

  constructor(private readonly params: GridParams) {
    const { layers, channels, sourcePackets } = params;
    const targets = [params.blockFailure].flat();
    this.topLayer = layers.length - 1;
    this.topProtection = channels.length;
    this.targets = layers.map((_, layer) => targets[Math.min(layer, targets.length - 1)]);
    this.blockLengths = this.targets.map((target) => {
      const lengths = [sourcePackets];
      // An empty FEC layer would have no packets to probe with.
      for (const channel of channels) {
        lengths.push(Math.max(shortestBlock(channel, sourcePackets, target), lengths[lengths.length - 1] + 1));
      }
      return lengths;
    });
    this.cells = this.blockLengths.flatMap((lengths, layer) => lengths.map((_, protection) => ({ layer, protection })));
  }

  groupOf({ layer, protection }: Cell): number {
    return 1 + layer * (this.topProtection + 1) + protection;
  }

  /** Undefined for a group of padding. */
  cellOf(group: number): Cell | undefined {
    return this.cells[group - 1];
  }

  /** Under extra-packet probing, the group that pads one subscription. */
  paddingGroupOf(subscription: Cell): number {
    return this.cells.length + this.groupOf(subscription);
  }

  /** Which of a block's symbols a group carries (figure 3). */
  sliceOf({ layer, protection }: Cell): { first: number; count: number } {
    const first = protection === 0 ? 0 : this.blockLengths[layer][protection - 1];
    return { first, count: this.blockLengths[layer][protection] - first };
  }

  /** How long a layer takes to make the source packets of one block. */
  blockTime(layer: number): Time {
    const { layers, packetSize, sourcePackets } = this.params;
    return (sourcePackets * packetSize * 8 * SECOND) / layers[layer];
  }

  /** r(i, j), which is 0 outside the grid. */
  rateOf(cell: Cell): number {
    if (cell.layer > this.topLayer || cell.protection > this.topProtection) return 0;
    return (this.params.layers[cell.layer] * this.sliceOf(cell).count) / this.params.sourcePackets;
  }

  /** Equation 8. A subscription past the grid's edge has the rate of the one at the edge. */
  totalRate(subscription: Cell): number {
    const { layers, sourcePackets } = this.params;
    const protection = Math.min(subscription.protection, this.topProtection);
    let rate = 0;
    for (let layer = 0; layer <= Math.min(subscription.layer, this.topLayer); layer++) {
      rate += (layers[layer] * this.blockLengths[layer][protection]) / sourcePackets;
    }
    return rate;
  }

  /** The least protection with which every layer up to `topLayer` meets equation 7, or else all that there is. */
  protectionFor(channel: GilbertChannel, topLayer: number): number {
    const { sourcePackets } = this.params;
    let protection = 0;
    for (let layer = 0; layer <= topLayer; layer++) {
      const lengths = this.blockLengths[layer];
      while (
        protection < this.topProtection &&
        blockFailure(channel, lengths[protection], sourcePackets) > this.targets[layer]
      ) {
        protection++;
      }
    }
    return protection;
  }
}
