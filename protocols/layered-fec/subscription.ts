import type { ReceiverHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import { BlockDecoder, type BlockListener } from './block-decoder.ts';
import type { Cell } from './grid.ts';
import { indexOf } from './header.ts';
import type { Layout } from './layout.ts';
import type { LayeredFecParams } from './params.ts';

/** The groups that a receiver has joined, with a decoder for each video layer. */
export class Subscription {
  /** The top corner of the joined part of the grid. */
  corner: Cell = { layer: -1, protection: 0 };
  private readonly decoders: BlockDecoder[] = [];

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: LayeredFecParams,
    private readonly layout: Layout,
    private readonly listener: BlockListener,
  ) {}

  moveTo(corner: Cell): void {
    const { host, decoders } = this;
    const { grid, blockSpans } = this.layout;
    for (const cell of grid.cells) {
      if (cell.layer <= corner.layer && cell.protection <= corner.protection) host.join(grid.groupOf(cell));
      else host.leave(grid.groupOf(cell));
    }
    if (this.params.probing === 'extra-packet') {
      if (decoders.length > 0) host.leave(grid.paddingGroupOf(this.corner));
      host.join(grid.paddingGroupOf(corner));
    }
    for (const decoder of decoders.splice(corner.layer + 1)) decoder.close();
    for (let layer = 0; layer <= corner.layer; layer++) {
      const window = Math.ceil(blockSpans[layer] / grid.blockTime(layer));
      decoders[layer] ??= new BlockDecoder(this.params.sourcePackets, window, this.listener);
      decoders[layer].setProtection(corner.protection);
    }
    this.corner = corner;
  }

  receive({ group, tag, flags, payload }: Packet): void {
    const cell = this.layout.grid.cellOf(group);
    if (cell !== undefined) this.decoders[cell.layer].add(cell.protection, tag, indexOf(flags), payload);
  }
}
