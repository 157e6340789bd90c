import { Ecn, type Header, type Packet } from '../../core/packet.ts';

// TCP counts in segments: the first SYN is segment 0, data follows from 1, and each later connection of a flow goes
// on from the last. Only segments with data are data packets. A packet's `flags` are the header's own bits.
//
// |         | From the sender       | From the receiver                                                       |
// | `tag`   | The segment's number. | The number of the next segment that it expects.                         |
// | `stamp` | Its shortfall.        | With SACK, when the packet that drew this ACK was sent.                 |
// | `body`  |                       | Its `Edges`, unless there is neither a shortfall nor a block to report. |
//
// The last segment of a write may be short. The shortfall before a segment is the bytes that the connection's earlier
// segments lack, which turns its number into a place in the stream.

/** RFC 9293, section 3.1. `push` is on the last segment of a write. */
export const TcpFlag = { syn: 0x02, push: 0x08, ack: 0x10, ecnEcho: 0x40, windowReduced: 0x80 } as const;

/** IPv4 and TCP headers without options. */
export const TCP_HEADER_BYTES = 40;

/** RFC 2018. Two bytes of padding and the option's kind and length come before the blocks. */
export const SackBytes = { option: 4, block: 8 } as const;

export const FIRST_DATA_SEGMENT = 1;

/** The shortfall at an ACK's `tag`, and then the cells of each SACK block. */
export type Edges = readonly number[];
export const FIRST_BLOCK = 1;

/** A block holds the segments from `from` up to, but without, `to`. */
export const enum BlockCell {
  from,
  fromShortfall,
  to,
  toShortfall,
  width,
}

/** An end fills in one of these again and again, which spares it an object for each packet. */
export class SegmentHeader implements Header {
  ecn: number = Ecn.notCapable;
  tag = 0;
  stamp = 0;
  flags = 0;
  body: Edges | undefined = undefined;
}

export function synBytes(sack: boolean): number {
  return TCP_HEADER_BYTES + (sack ? SackBytes.option : 0);
}

export interface TcpHeader {
  readonly sequence: number;
  readonly acknowledgement: number;
  readonly flags: number;
  readonly permitsSack: boolean;
  /** Left and right edges. */
  readonly blocks: readonly (readonly [number, number])[];
}

/** The fields as they stand on the wire, in bytes, with 0 as a flow's first sequence numbers. */
export function tcpHeader(packet: Packet, packetSize: number, from: 'sender' | 'receiver'): TcpHeader {
  const { tag, stamp, flags, size } = packet;
  const place = (segment: number, shortfall: number): number =>
    (1 + (segment - FIRST_DATA_SEGMENT) * (packetSize - TCP_HEADER_BYTES) - shortfall) >>> 0;
  const isSyn = (flags & TcpFlag.syn) !== 0;
  const permitsSack = isSyn && size > TCP_HEADER_BYTES;
  const backward = isSyn ? 0 : 1;
  if (from === 'sender') {
    const sequence = isSyn ? place(tag + 1, 1) : place(tag, stamp);
    return { sequence, acknowledgement: backward, flags, permitsSack, blocks: [] };
  }
  const edges = (packet.body ?? [0]) as Edges;
  const blocks: [number, number][] = [];
  for (let block = FIRST_BLOCK; block < edges.length; block += BlockCell.width) {
    blocks.push([
      place(edges[block + BlockCell.from], edges[block + BlockCell.fromShortfall]),
      place(edges[block + BlockCell.to], edges[block + BlockCell.toShortfall]),
    ]);
  }
  return { sequence: backward, acknowledgement: place(tag, edges[0]), flags, permitsSack, blocks };
}
