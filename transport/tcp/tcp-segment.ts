import { Ecn, type TransportHeader } from '../../core/packet.ts';

// TCP counts in segments: each end's SYN is its segment 0, and data follows from 1. An ACK is always a packet of its
// own. A packet's `flowKey` names its connection, and its `flags` are the header's own bits.
//
// |           | A segment with data, or a FIN                  | An ACK                                                  |
// | `group`   | `SEGMENT_GROUP`.                               | 0, as in a SYN and a reset.                             |
// | `tag`     | The segment's number.                          | The number of the next segment that it expects.         |
// | `stamp`   | Its shortfall.                                 | With SACK, when the packet that drew this ACK was sent. |
// | `options` | The bytes that its end has read, unless none.  | Its `Edges`, unless they would be a lone 0.             |
// | `body`    | The message of a write that begins with it.    |                                                         |
//
// The last segment of a write may be short. The shortfall before a segment is the bytes that the connection's earlier
// segments lack, which turns its number into a place in the stream.

/** RFC 9293, section 3.1. `push` is on the last segment of a write. */
export const TcpFlag = {
  fin: 0x01,
  syn: 0x02,
  reset: 0x04,
  push: 0x08,
  ack: 0x10,
  ecnEcho: 0x40,
  windowReduced: 0x80,
} as const;

export const SEGMENT_GROUP = 1;

/** IPv4 and TCP headers without options. */
export const TCP_HEADER_BYTES = 40;

/** RFC 2018. Two bytes of padding and the option's kind and length come before the blocks. */
export const SackBytes = { option: 4, block: 8 } as const;

export const FIRST_DATA_SEGMENT = 1;

/** The shortfall at an ACK's `tag`, the cells of each SACK block, and last the bytes that its end has sent, if any. */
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

/** The place after the last block. */
export function blocksEnd(edges: Edges | undefined): number {
  return edges === undefined ? FIRST_BLOCK : edges.length - ((edges.length - FIRST_BLOCK) % BlockCell.width);
}

/** RFC 2883, section 4: the segment that an ACK calls a duplicate, if any. Its block lies below the ACK, or in another. */
export function duplicateIn(expected: number, edges: Edges | undefined): number | undefined {
  const end = blocksEnd(edges);
  if (edges === undefined || end === FIRST_BLOCK) return undefined;
  const segment = edges[FIRST_BLOCK + BlockCell.from];
  for (let block = FIRST_BLOCK + BlockCell.width; block < end; block += BlockCell.width) {
    if (segment >= edges[block + BlockCell.from] && segment < edges[block + BlockCell.to]) return segment;
  }
  return segment < expected ? segment : undefined;
}

export function synBytes(sack: boolean): number {
  return TCP_HEADER_BYTES + (sack ? SackBytes.option : 0);
}

/** The end that opens a connection names it: a flow's sender with an even key, and its receiver with an odd one. */
export function isOpenedBySender(key: number): boolean {
  return key % 2 === 0;
}

class SegmentHeader implements TransportHeader {
  ecn: number = Ecn.notCapable;
  flowKey = 0;
  tag = 0;
  stamp = 0;
  flags = 0;
  options: readonly number[] | undefined = undefined;
  body: unknown = undefined;
}

const header = new SegmentHeader();

/** A host reads a header before it does anything else, so this one object serves every packet. */
export function headerOf(key: number, flags: number, tag: number, stamp: number, options?: Edges): SegmentHeader {
  header.ecn = Ecn.notCapable;
  header.flowKey = key;
  header.tag = tag;
  header.stamp = stamp;
  header.flags = flags;
  header.options = options;
  header.body = undefined;
  return header;
}
