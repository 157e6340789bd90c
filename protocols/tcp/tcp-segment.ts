import type { Header, Packet } from '../../core/packet.ts';

// TCP counts in whole segments: the SYN is segment 0, and data follows from 1. A packet's `flags` are
// the header's own bits. Its `tag` is, from the sender, the segment's number and, from the receiver,
// the number of the next segment that it expects. Only segments with data are data packets.

/** RFC 9293, section 3.1. */
export const TcpFlag = { syn: 0x02, ack: 0x10, ecnEcho: 0x40, windowReduced: 0x80 } as const;

/** IPv4 and TCP headers without options: the size of a SYN or an ACK. */
export const TCP_HEADER_BYTES = 40;

export const FIRST_DATA_SEGMENT = 1;

/** An end fills in one of these again and again, which spares it an object for each packet. */
export class SegmentHeader implements Header {
  ecnCapable = false;
  tag = 0;
  flags = 0;
}

export interface TcpHeader {
  readonly sequence: number;
  readonly acknowledgement: number;
  readonly flags: number;
}

/** The fields as they stand on the wire, in bytes, with 0 as both initial sequence numbers. */
export function tcpHeader({ tag, flags }: Packet, packetSize: number, from: 'sender' | 'receiver'): TcpHeader {
  const isSyn = (flags & TcpFlag.syn) !== 0;
  const forward = tag === 0 ? 0 : (1 + (tag - FIRST_DATA_SEGMENT) * (packetSize - TCP_HEADER_BYTES)) >>> 0;
  const backward = isSyn ? 0 : 1;
  return from === 'sender'
    ? { sequence: forward, acknowledgement: backward, flags }
    : { sequence: backward, acknowledgement: forward, flags };
}
