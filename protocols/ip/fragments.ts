// Fragmentation and reassembly of IPv4 datagrams (RFC 791, section 3.2).
import { SECOND, type Time } from '../../core/time.ts';
import {
  ecnOf,
  headerLength,
  IP_HEADER_BYTES,
  IpField,
  isFragment,
  MORE_FRAGMENTS,
  MTU,
  OFFSET_BITS,
  read16,
  read32,
  write16,
  writeChecksum,
} from './datagram.ts';

/** An offset counts blocks of this many bytes. */
const BLOCK_BYTES = 8;
const LARGEST_DATAGRAM = 65_535;
/** Linux's `ipfrag_time` and `ipfrag_high_thresh`. */
const LIFETIME: Time = 30 * SECOND;
const MOST_BYTES_HELD = 4 << 20;

/** The fragments of a datagram without options; itself if it fits the MTU. */
export function fragmentsOf(datagram: Uint8Array): Uint8Array[] {
  if (datagram.length <= MTU) return [datagram];
  const [header, data] = [datagram.subarray(0, IP_HEADER_BYTES), datagram.subarray(IP_HEADER_BYTES)];
  const room = MTU - IP_HEADER_BYTES;
  return Array.from({ length: Math.ceil(data.length / room) }, (_, index) => {
    const [start, end] = [index * room, (index + 1) * room];
    return join(header, [data.subarray(start, end)], start / BLOCK_BYTES + (end < data.length ? MORE_FRAGMENTS : 0));
  });
}

interface PartialDatagram {
  readonly since: Time;
  /** By the offset of their data, in bytes. */
  readonly fragments: Map<number, Uint8Array>;
}

/** Puts one host's fragments together, in whatever order and however often they come. */
export class Reassembler {
  /** Oldest first. */
  private readonly partials = new Map<string, PartialDatagram>();
  private bytesHeld = 0;

  /** The whole datagram, if this is one or completes one. */
  add(fragment: Uint8Array, now: Time): Uint8Array | undefined {
    if (!isFragment(fragment)) return fragment;
    for (const [key, { since }] of this.partials) {
      if (now < since + LIFETIME && this.bytesHeld < MOST_BYTES_HELD) break;
      this.forget(key);
    }
    const key = `${read32(fragment, IpField.source)} ${fragment[IpField.protocol]} ${read16(fragment, IpField.id)}`;
    const partial = this.partials.get(key) ?? { since: now, fragments: new Map() };
    this.partials.set(key, partial);
    const offset = BLOCK_BYTES * (read16(fragment, IpField.fragment) & OFFSET_BITS);
    if (partial.fragments.has(offset)) return undefined;
    partial.fragments.set(offset, fragment);
    this.bytesHeld += fragment.length;
    const whole = assemble(partial.fragments);
    if (whole) this.forget(key);
    return whole;
  }

  private forget(key: string): void {
    for (const { length } of this.partials.get(key)?.fragments.values() ?? []) this.bytesHeld -= length;
    this.partials.delete(key);
  }
}

/** Undefined while there is a hole. Overlapping fragments never fit, as in Linux. */
function assemble(fragments: ReadonlyMap<number, Uint8Array>): Uint8Array | undefined {
  const parts: Uint8Array[] = [];
  let ecn = 0;
  let length = 0;
  for (let hasMore = true; hasMore;) {
    const fragment = fragments.get(length);
    if (fragment === undefined || fragment.length === headerLength(fragment)) return undefined;
    parts.push(fragment.subarray(headerLength(fragment)));
    length += fragment.length - headerLength(fragment);
    // A mark on any fragment marks the datagram (RFC 3168, section 5.3).
    ecn |= ecnOf(fragment);
    hasMore = (read16(fragment, IpField.fragment) & MORE_FRAGMENTS) !== 0;
  }
  const first = fragments.get(0) as Uint8Array;
  const header = new Uint8Array(first.subarray(0, headerLength(first)));
  header[IpField.ecn] |= ecn;
  return header.length + length <= LARGEST_DATAGRAM ? join(header, parts, 0) : undefined;
}

function join(header: Uint8Array, parts: readonly Uint8Array[], fragmentField: number): Uint8Array {
  const datagram = new Uint8Array(parts.reduce((sum, { length }) => sum + length, header.length));
  let at = 0;
  for (const part of [header, ...parts]) {
    datagram.set(part, at);
    at += part.length;
  }
  write16(datagram, IpField.length, datagram.length);
  write16(datagram, IpField.fragment, fragmentField);
  writeChecksum(datagram, 0, header.length, IpField.checksum);
  return datagram;
}
