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
  /** Made at the start, so that they lie beside the receiver's other state in memory. */
  private readonly decoders: readonly BlockDecoder[];

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: LayeredFecParams,
    private readonly layout: Layout,
    listener: BlockListener,
  ) {
    this.decoders = layout.blockSpans.map(
      (span, layer) => new BlockDecoder(params.sourcePackets, Math.ceil(span / layout.grid.blockTime(layer)), listener),
    );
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
      else if (layer <= this.corner.layer) decoder.close();
    });
    this.corner = corner;
  }

  receive({ group, tag, flags, payload }: Packet): void {
    const cell = this.layout.grid.cellOf(group);
    if (cell !== undefined) this.decoders[cell.layer].add(cell.protection, tag, indexOf(flags), payload);
  }
}
