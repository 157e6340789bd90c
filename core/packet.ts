import { mix } from './hash.ts';
import { type LossTally, NO_LOSSES } from './loss-tally.ts';
import type { Time } from './time.ts';
import type { Value } from './value.ts';

/** The two ECN bits of the IP header (RFC 3168, section 5). `capable` is ECT(0), and `l4s` is ECT(1) (RFC 9331). */
export const Ecn = { notCapable: 0, l4s: 1, capable: 2, congested: 3 } as const;

/** What a protocol may write in a packet. */
export interface Header {
  /** Lets a queue mark the packet in place of dropping it. */
  readonly ecnCapable?: boolean;
  /** One of `Ecn`, in place of `ecnCapable`. */
  readonly ecn?: number;
  /** Thirty-two bits. A fair queue takes a sender's packets with different keys for different flows. */
  readonly flowKey?: number;
  /** A number of the protocol's own, such as a segment or block number. */
  readonly tag?: number;
  /** A second number, such as a timestamp to echo. */
  readonly stamp?: number;
  /** Sixteen bits of the protocol's own. */
  readonly flags?: number;
  /** Plain data, for what does not fit the fields above. It is copied, so it suits rare packets. */
  readonly body?: unknown;
  /** Real bytes. Nobody may change them once they are sent. */
  readonly payload?: Uint8Array;
}

/** What a protocol sees of a packet. */
export interface Packet {
  /** The address of the host that sent it. */
  readonly source: number;
  readonly group: number;
  /** Bytes on the wire, headers included. */
  readonly size: number;
  /** Counts a group's data packets from 0, without wrapping. */
  readonly sequence: number;
  readonly sentAt: Time;
  readonly ecn: number;
  readonly tag: number;
  readonly stamp: number;
  readonly flags: number;
  readonly body: unknown;
  readonly payload: Uint8Array | undefined;
}

/** What the transports write besides. */
export interface TransportHeader extends Header {
  /** Numbers that nobody changes once they are sent. They are not copied, so many packets can share them. */
  readonly options?: readonly number[] | undefined;
}

export interface TransportPacket extends Packet {
  readonly flowKey: number;
  readonly options: readonly number[] | undefined;
}

export const enum PacketKind {
  data,
  control,
  join,
  leave,
  lossNotice,
  /** A station asks its cell to say when no more than `tag` of its frames are waiting, and the same packet answers. */
  room,
}

/** A host's address is its number. A multicast address is negative, and stands for one sender's numbered groups. */
export function multicastAddress(index: number): number {
  return ~index;
}

/** The `flags` of a join or leave that a moved route has caused. It gets across a link that is down. */
export const REROUTED = 1;

/** A packet as the network sees it. Its copies on different links are one object until one is changed. */
export class WirePacket implements TransportPacket {
  /** The host whose tree of shortest paths it follows. That is its source, or for a reply the host that it answers. */
  root = 0;
  /** A hash of everything that the sender wrote. The digest is made of these. */
  identity = 0;
  ecn: number = Ecn.notCapable;
  sequence = 0;
  tag = 0;
  stamp = 0;
  flags = 0;
  flowKey = 0;
  options: readonly number[] | undefined = undefined;
  body: Value | undefined = undefined;
  payload: Uint8Array | undefined = undefined;
  /** Why the packets just before it in its group were lost. For the results alone: no protocol may know. */
  lostBefore: LossTally = NO_LOSSES;
  /** Halved each time that a link duplicates it, so that the shares of all its copies add up to 1. For the results alone. */
  share = 1;

  constructor(
    readonly kind: PacketKind,
    /** A label for measuring, and the port at both ends. Routers do not read it. */
    readonly flow: number,
    readonly source: number,
    readonly destination: number,
    readonly group: number,
    readonly size: number,
    readonly sentAt: Time,
  ) {}

  /** Joins, leaves, and notices of loss or room: they take a link's delay, but no bandwidth, and are never lost. */
  get isSignal(): boolean {
    return this.kind >= PacketKind.join;
  }

  get isMulticast(): boolean {
    return this.destination < 0;
  }

  copy(): WirePacket {
    const copy = new WirePacket(
      this.kind,
      this.flow,
      this.source,
      this.destination,
      this.group,
      this.size,
      this.sentAt,
    );
    copy.root = this.root;
    copy.sequence = this.sequence;
    copy.ecn = this.ecn;
    copy.tag = this.tag;
    copy.stamp = this.stamp;
    copy.flags = this.flags;
    copy.flowKey = this.flowKey;
    copy.options = this.options;
    copy.body = this.body;
    copy.payload = this.payload;
    copy.identity = this.identity;
    copy.lostBefore = this.lostBefore;
    copy.share = this.share;
    return copy;
  }
}

/** A join or a leave. */
export function makeSignal(
  kind: PacketKind,
  flow: { readonly id: number; readonly sender: number; readonly address: number },
  source: number,
  group: number,
  now: Time,
): WirePacket {
  const signal = new WirePacket(kind, flow.id, source, flow.address, group, 0, now);
  signal.root = flow.sender;
  signal.identity = mix(mix(mix(source, flow.id), group), kind);
  return signal;
}
