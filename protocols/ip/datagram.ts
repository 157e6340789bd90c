// Reads and mends the IPv4 datagrams (RFC 791) of real programs.
import { mix } from '../../core/hash.ts';

export const MTU = 1500;
export const IP_HEADER_BYTES = 20;
export const IpProtocol = { icmp: 1, igmp: 2, tcp: 6, udp: 17 } as const;
export const TcpFlag = { syn: 0x02, reset: 0x04, ack: 0x10 } as const;
/** Offsets in the header. */
export const IpField = {
  ecn: 1,
  length: 2,
  id: 4,
  fragment: 6,
  protocol: 9,
  checksum: 10,
  source: 12,
  destination: 16,
};

const ECN_BITS = 3;
export const OFFSET_BITS = 0x1fff;
export const MORE_FRAGMENTS = 0x2000;
const TCP_FLAGS = 13;
const CHECKSUM_AT: Readonly<Record<number, number | undefined>> = { [IpProtocol.tcp]: 16, [IpProtocol.udp]: 6 };
const HOST_NETWORK = 10 << 24;

export const read16 = (bytes: Uint8Array, at: number): number => (bytes[at] << 8) | bytes[at + 1];
export const read32 = (bytes: Uint8Array, at: number): number =>
  ((read16(bytes, at) << 16) | read16(bytes, at + 2)) >>> 0;

export function write16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >> 8;
  bytes[at + 1] = value;
}

export const hostAddress = (node: number): number => HOST_NETWORK + node + 1;
export const nodeAt = (address: number): number => address - HOST_NETWORK - 1;
/** Hosts' addresses are in 10.0.0.0/8. */
export const isHostAddress = (address: number): boolean => address >>> 24 === HOST_NETWORK >>> 24;
export const isGroupAddress = (address: number): boolean => address >>> 28 === 0xe;
export const dotted = (address: number): string => [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.');

export const headerLength = (datagram: Uint8Array): number => 4 * (datagram[0] & 0xf);
export const ecnOf = (datagram: Uint8Array): number => datagram[IpField.ecn] & ECN_BITS;
export const isFragment = (datagram: Uint8Array): boolean =>
  (read16(datagram, IpField.fragment) & (MORE_FRAGMENTS | OFFSET_BITS)) !== 0;
export const isLaterFragment = (datagram: Uint8Array): boolean =>
  (read16(datagram, IpField.fragment) & OFFSET_BITS) !== 0;

/** A program with a raw socket can send anything. */
export function isDatagram(bytes: Uint8Array): boolean {
  const header = headerLength(bytes);
  const isWhole = header >= IP_HEADER_BYTES && header <= bytes.length && read16(bytes, IpField.length) === bytes.length;
  return bytes[0] >> 4 === 4 && isWhole;
}

/** 0 for what is not TCP. */
export function tcpFlagsOf(datagram: Uint8Array): number {
  if (datagram[IpField.protocol] !== IpProtocol.tcp || isLaterFragment(datagram)) return 0;
  return datagram[headerLength(datagram) + TCP_FLAGS] ?? 0;
}

export const tcpSequenceOf = (datagram: Uint8Array): number => read32(datagram, headerLength(datagram) + 4);

/** A hash of the addresses, the protocol and the ports (RFC 8290, section 4.1.1). As in Linux, fragments have no ports. */
export function flowHashOf(datagram: Uint8Array): number {
  const protocol = datagram[IpField.protocol];
  const hasPorts = CHECKSUM_AT[protocol] !== undefined && !isFragment(datagram);
  const hosts = mix(mix(protocol, read32(datagram, IpField.source)), read32(datagram, IpField.destination));
  return mix(hosts, hasPorts ? read32(datagram, headerLength(datagram)) : 0);
}

/** The datagram with these ECN bits. It is copied if they differ, since a group's members share it. */
export function withEcn(datagram: Uint8Array, ecn: number): Uint8Array {
  if (ecnOf(datagram) === ecn) return datagram;
  const marked = new Uint8Array(datagram);
  marked[IpField.ecn] = (marked[IpField.ecn] & ~ECN_BITS) | ecn;
  writeChecksum(marked, 0, headerLength(marked), IpField.checksum);
  return marked;
}

/** Linux leaves the sum of the pseudo-header in a TCP or UDP checksum's place, and the rest to the network card. */
export function finishChecksum(datagram: Uint8Array): void {
  const protocol = datagram[IpField.protocol];
  const field = CHECKSUM_AT[protocol];
  if (field === undefined || isFragment(datagram)) return;
  const start = headerLength(datagram);
  const pseudoHeader = sumOf(datagram, IpField.source, IP_HEADER_BYTES, protocol + datagram.length - start);
  if (read16(datagram, start + field) !== pseudoHeader) return;
  const checksum = sumOf(datagram, start, datagram.length) ^ 0xffff;
  // In UDP a checksum of 0 would mean that there is none.
  write16(datagram, start + field, checksum === 0 && protocol === IpProtocol.udp ? 0xffff : checksum);
}

/** Writes, at `field`, the checksum of the bytes from `start` to `end`. */
export function writeChecksum(bytes: Uint8Array, start: number, end: number, field: number): void {
  write16(bytes, field, 0);
  write16(bytes, field, sumOf(bytes, start, end) ^ 0xffff);
}

/** The ones' complement sum of RFC 1071. */
export function sumOf(bytes: Uint8Array, start: number, end: number, initial = 0): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, end);
  let sum = initial;
  let at = start;
  for (; at + 4 <= end; at += 4) sum += words.getUint32(at);
  for (; at < end; at++) sum += (at - start) % 2 === 0 ? bytes[at] << 8 : bytes[at];
  while (sum > 0xffff) sum = (sum % 0x1_0000) + Math.floor(sum / 0x1_0000);
  return sum;
}
