import type { ReceiverHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import { BlockDecoder, type BlockListener } from './block-decoder.ts';
import type { Cell } from './grid.ts';
import { indexOf } from './header.ts';
import type { Layout } from './layout.ts';
import type { LayeredFecParams } from './params.ts';

const NO_BLOCK = -1;

/** The groups that a receiver has joined, with a decoder for each video layer. */
export class Subscription {
  /** The top corner of the joined part of the grid. */
  corner: Cell = { layer: -1, protection: 0 };
  /** Made at the start, so that they lie beside the receiver's other state in memory. */
  private readonly decoders: readonly BlockDecoder[];
  /**
   * For each layer, two numbers: the block of its latest source packet, and how many more of that block its decoder has
   * yet to hear of. Most packets then need no decoder, which a large session would have to fetch from memory.
   */
  private readonly runs: number[];

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: LayeredFecParams,
    private readonly layout: Layout,
    listener: BlockListener,
  ) {
    this.decoders = layout.blockSpans.map(
      (span, layer) => new BlockDecoder(params.sourcePackets, Math.ceil(span / layout.grid.blockTime(layer)), listener),
    );
    this.runs = this.decoders.flatMap(() => [NO_BLOCK, 0]);
  }

  moveTo(corner: Cell): void {
    const { host, decoders } = this;
    const { grid } = this.layout;
    for (const cell of grid.cells) {
      if (cell.layer <= corner.layer && cell.protection <= corner.protection) host.join(grid.groupOf(cell));
      else host.leave(grid.groupOf(cell));
    }
    if (this.params.probing === 'extra-packet') {
      if (this.corner.layer >= 0) host.leave(grid.paddingGroupOf(this.corner));
      host.join(grid.paddingGroupOf(corner));
    }
    decoders.forEach((decoder, layer) => {
      if (layer <= corner.layer) decoder.setProtection(corner.protection);
      else if (layer <= this.corner.layer) {
        decoder.close();
        this.runs.splice(2 * layer, 2, NO_BLOCK, 0);
      }
    });
    this.corner = corner;
  }

  receiveLate(packet: Packet): void {
    for (const decoder of this.decoders) decoder.awaitsLatePackets = true;
    this.receive(packet);
  }

  receive({ group, tag, flags, payload }: Packet): void {
    const cell = this.layout.grid.cellOf(group);
    if (cell === undefined) return;
    const { layer, protection } = cell;
    const { runs } = this;
    const run = 2 * layer;
    if (protection === 0 && tag === runs[run] && payload === undefined) {
      runs[run + 1]++;
      return;
    }
    const decoder = this.decoders[layer];
    if (runs[run + 1] > 0) decoder.addMoreSources(runs[run], runs[run + 1]);
    if (protection === 0) runs[run] = tag;
    runs[run + 1] = 0;
    decoder.add(protection, tag, indexOf(flags), payload);
  }
}
