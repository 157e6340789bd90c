// IPv4 (RFC 791), UDP (RFC 768) and TCP (RFC 9293) headers, written around a payload that is already in place.
import { SackBytes } from '../../transport/tcp/tcp-segment.ts';
import { IP_HEADER_BYTES, IpProtocol, sumOf } from '../ip/datagram.ts';
import type { TcpHeader } from './tcp-header.ts';

const VERSION_AND_LENGTH = 0x45;
const DO_NOT_FRAGMENT = 0x4000;
const TIME_TO_LIVE = 64;
const TCP_FIXED_BYTES = 20;
const TcpOption = { padding: 1, sackPermitted: 4, sack: 5 } as const;
/** The most that a header can say without the option that scales it. */
const TCP_WINDOW = 0xffff;

export interface Envelope {
  readonly source: number;
  readonly destination: number;
  readonly sourcePort: number;
  readonly destinationPort: number;
  readonly ecn: number;
  readonly identification: number;
}

export function writeUdpHeaders(datagram: Buffer, envelope: Envelope): void {
  const segment = writeIpAndPorts(datagram, envelope, IpProtocol.udp);
  segment.writeUInt16BE(segment.length, 4);
  // In UDP a checksum of 0 would mean that there is none.
  segment.writeUInt16BE(transportChecksum(datagram, IpProtocol.udp) || 0xffff, 6);
}

export function writeTcpHeaders(datagram: Buffer, envelope: Envelope, header: TcpHeader): void {
  const segment = writeIpAndPorts(datagram, envelope, IpProtocol.tcp);
  segment.writeUInt32BE(header.sequence, 4);
  segment.writeUInt32BE(header.acknowledgement, 8);
  const words = (TCP_FIXED_BYTES + writeSackOption(segment.subarray(TCP_FIXED_BYTES), header)) / 4;
  segment.writeUInt16BE((words << 12) | header.flags, 12);
  segment.writeUInt16BE(TCP_WINDOW, 14);
  segment.writeUInt16BE(transportChecksum(datagram, IpProtocol.tcp), 16);
}

/** RFC 2018. Returns how many bytes it took. */
function writeSackOption(room: Buffer, { permitsSack, blocks }: TcpHeader): number {
  if (!permitsSack && blocks.length === 0) return 0;
  const kind = permitsSack ? TcpOption.sackPermitted : TcpOption.sack;
  room.set([TcpOption.padding, TcpOption.padding, kind, 2 + SackBytes.block * blocks.length]);
  return blocks.flat().reduce((offset, edge) => room.writeUInt32BE(edge, offset), SackBytes.option as number);
}

/** Returns the part after the IP header. */
function writeIpAndPorts(datagram: Buffer, envelope: Envelope, protocol: number): Buffer {
  datagram[0] = VERSION_AND_LENGTH;
  datagram[1] = envelope.ecn;
  datagram.writeUInt16BE(datagram.length, 2);
  datagram.writeUInt16BE(envelope.identification, 4);
  datagram.writeUInt16BE(DO_NOT_FRAGMENT, 6);
  datagram[8] = TIME_TO_LIVE;
  datagram[9] = protocol;
  datagram.writeUInt32BE(envelope.source, 12);
  datagram.writeUInt32BE(envelope.destination, 16);
  datagram.writeUInt16BE(checksum(datagram, 0, IP_HEADER_BYTES, 0), 10);
  const segment = datagram.subarray(IP_HEADER_BYTES);
  segment.writeUInt16BE(envelope.sourcePort, 0);
  segment.writeUInt16BE(envelope.destinationPort, 2);
  return segment;
}

/** The pseudo-header is the protocol, the length and the two addresses, which stand just before the segment. */
function transportChecksum(datagram: Buffer, protocol: number): number {
  return checksum(datagram, 12, datagram.length, protocol + datagram.length - IP_HEADER_BYTES);
}

function checksum(bytes: Buffer, start: number, end: number, initial: number): number {
  return sumOf(bytes, start, end, initial) ^ 0xffff;
}
