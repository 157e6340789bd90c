import type { TransportPacket } from '../../core/packet.ts';
import {
  BlockCell,
  blocksEnd,
  FIRST_BLOCK,
  FIRST_DATA_SEGMENT,
  SEGMENT_GROUP,
  TCP_HEADER_BYTES,
  TcpFlag,
} from '../../transport/tcp/tcp-segment.ts';

export interface TcpHeader {
  readonly sequence: number;
  readonly acknowledgement: number;
  readonly flags: number;
  readonly permitsSack: boolean;
  /** Left and right edges. */
  readonly blocks: readonly (readonly [number, number])[];
}

/** A packet's fields as they stand on the wire, in bytes, with 0 as each end's first sequence number. */
export function tcpHeader(packet: TransportPacket, packetSize: number): TcpHeader {
  const { group, tag, stamp, flags, size, options: edges = [0] } = packet;
  const place = (segment: number, shortfall: number): number =>
    (1 + (segment - FIRST_DATA_SEGMENT) * (packetSize - TCP_HEADER_BYTES) - shortfall) >>> 0;
  const plain = { flags, permitsSack: false, blocks: [] };
  if (group === SEGMENT_GROUP) return { ...plain, sequence: place(tag, stamp), acknowledgement: (1 + edges[0]) >>> 0 };
  const acknowledgement = flags & TcpFlag.ack ? place(tag, edges[0]) : 0;
  if (flags & TcpFlag.syn) {
    const sequence = flags & TcpFlag.ack ? 0 : place(tag + 1, 1);
    return { ...plain, sequence, acknowledgement, permitsSack: size > TCP_HEADER_BYTES };
  }
  const blocks: [number, number][] = [];
  const end = blocksEnd(edges);
  for (let block = FIRST_BLOCK; block < end; block += BlockCell.width) {
    blocks.push([
      place(edges[block + BlockCell.from], edges[block + BlockCell.fromShortfall]),
      place(edges[block + BlockCell.to], edges[block + BlockCell.toShortfall]),
    ]);
  }
  return { ...plain, sequence: (1 + (edges[end] ?? 0)) >>> 0, acknowledgement, blocks };
}
