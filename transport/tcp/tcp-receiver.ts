import type { Timer } from '../../core/clock.ts';
import { Ecn, type TransportPacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { HeldSegments, MOST_BLOCKS, type Run } from './held-segments.ts';
import type { Path } from './path.ts';
import { ACK_DELAY, type TcpSettings } from './settings.ts';
import {
  BlockCell,
  type Edges,
  FIRST_BLOCK,
  FIRST_DATA_SEGMENT,
  SackBytes,
  TCP_HEADER_BYTES,
  TcpFlag,
} from './tcp-segment.ts';

/** The sender has nothing more, or so small a window that it may be waiting for this ACK. */
const URGENT_FLAGS = TcpFlag.push | TcpFlag.windowReduced;

export interface ReceiverOwner {
  readonly path: Path;
  readonly settings: TcpSettings;
  readonly bytesSent: number;
  sendControl(size: number, flags: number, tag: number, stamp: number, edges?: Edges): void;
}

/** The receiving half of a connection's end. It puts segments in order, and acknowledges them. */
export class TcpReceiver {
  private firstSegment = FIRST_DATA_SEGMENT;
  private expected = FIRST_DATA_SEGMENT;
  private shortfall = 0;
  /** Undefined while there is no gap. */
  private held: HeldSegments | undefined = undefined;
  private echo = 0;
  /** With SACK, of the latest packet. */
  private sentAt: Time = 0;
  private owesAck = false;
  /** Of the last ACK without blocks. Most ACKs share them with the one before. */
  private edges: Edges | undefined = undefined;
  private ackTimer: Timer | undefined = undefined;
  private readonly settings: TcpSettings;

  constructor(private readonly connection: ReceiverOwner) {
    this.settings = connection.settings;
  }

  /** A FIN counts as a byte. */
  get bytesInOrder(): number {
    return this.placeOf(this.expected, this.shortfall);
  }

  /** Where in the stream a segment begins. */
  placeOf(segment: number, shortfall: number): number {
    return (segment - this.firstSegment) * (this.settings.packetSize - TCP_HEADER_BYTES) - shortfall;
  }

  /** Whether this SYN begins a new stream after the last. */
  followSyn(segment: number): boolean {
    if (segment < this.expected) return false;
    this.firstSegment = this.expected = segment + 1;
    this.shortfall = this.echo = 0;
    return true;
  }

  /** Whether it is one that had not come before. */
  onSegment(packet: TransportPacket): boolean {
    const { tag: segment, flags } = packet;
    const { settings, held } = this;
    const echoChanged = this.noteMark(packet.ecn === Ecn.congested, flags);
    if (settings.sack) this.sentAt = packet.sentAt;
    const shortfallAfter = packet.stamp + settings.packetSize - packet.size - (flags & TcpFlag.fin);

    if (segment !== this.expected) return this.onOutOfOrder(segment, packet.stamp, shortfallAfter);
    this.expected++;
    this.shortfall = shortfallAfter;
    if (held !== undefined) {
      const run = held.takeFrom(this.expected);
      this.expected = run?.to ?? this.expected;
      this.shortfall = run?.toShortfall ?? this.shortfall;
      if (held.isEmpty) this.held = undefined;
    } else if (settings.delayedAck && !this.owesAck && !echoChanged && (flags & URGENT_FLAGS) === 0) {
      this.delayAck();
      return true;
    }
    this.acknowledge();
    return true;
  }

  acknowledge(duplicate?: Run): void {
    const { connection, held, shortfall } = this;
    if (this.owesAck) this.stop();
    if (this.settings.sack && (duplicate !== undefined || held !== undefined)) {
      const recent = held?.recent ?? [];
      // RFC 2883: a duplicate goes in the first block.
      return this.sendWithBlocks(duplicate ? [duplicate, ...recent].slice(0, MOST_BLOCKS) : recent);
    }
    const { bytesSent } = connection;
    let edges = shortfall === 0 && bytesSent === 0 ? undefined : this.edges;
    if (bytesSent > 0) {
      if (edges === undefined || edges[0] !== shortfall || edges[1] !== bytesSent) edges = [shortfall, bytesSent];
    } else if (shortfall > 0) edges = [shortfall];
    this.edges = edges;
    connection.sendControl(TCP_HEADER_BYTES, TcpFlag.ack | this.echo, this.expected, this.sentAt, edges);
  }

  /** Gives up a delayed ACK. */
  stop(): void {
    this.owesAck = false;
    this.ackTimer?.stop();
  }

  private delayAck(): void {
    this.owesAck = true;
    this.ackTimer ??= this.connection.path.host.timer(() => this.acknowledge());
    this.ackTimer.start(ACK_DELAY);
  }

  private onOutOfOrder(segment: number, fromShortfall: number, toShortfall: number): boolean {
    const isNew =
      segment > this.expected && (this.held ??= new HeldSegments()).add(segment, fromShortfall, toShortfall);
    if (!isNew) this.connection.path.noteDuplicate();
    this.acknowledge(isNew ? undefined : { from: segment, fromShortfall, to: segment + 1, toShortfall });
    return isNew;
  }

  /** Whether the sender should hear of it at once. */
  private noteMark(marked: boolean, flags: number): boolean {
    if (!marked && this.echo === 0) return false;
    if (this.settings.variant === 'dctcp') {
      // RFC 8257, section 3.2: an ACK covers only marked packets, or only unmarked ones.
      if (marked === (this.echo !== 0)) return false;
      if (this.owesAck) this.acknowledge();
      this.echo = marked ? TcpFlag.ecnEcho : 0;
      return true;
    }
    // RFC 3168, section 6.1.3: from a mark until the sender says that it has reduced its window.
    if (marked) this.echo = TcpFlag.ecnEcho;
    else if (flags & TcpFlag.windowReduced) this.echo = 0;
    return marked;
  }

  private sendWithBlocks(blocks: readonly Run[]): void {
    const { connection } = this;
    const end = FIRST_BLOCK + BlockCell.width * blocks.length;
    // oxlint-disable-next-line unicorn/no-new-array -- an array that grows takes twice the room, and three allocations
    const edges = new Array<number>(connection.bytesSent > 0 ? end + 1 : end);
    edges[0] = this.shortfall;
    for (let index = 0, block = FIRST_BLOCK; block < end; index++, block += BlockCell.width) {
      edges[block + BlockCell.from] = blocks[index].from;
      edges[block + BlockCell.fromShortfall] = blocks[index].fromShortfall;
      edges[block + BlockCell.to] = blocks[index].to;
      edges[block + BlockCell.toShortfall] = blocks[index].toShortfall;
    }
    if (connection.bytesSent > 0) edges[end] = connection.bytesSent;
    const optionBytes = blocks.length === 0 ? 0 : SackBytes.option + SackBytes.block * blocks.length;
    connection.sendControl(TCP_HEADER_BYTES + optionBytes, TcpFlag.ack | this.echo, this.expected, this.sentAt, edges);
  }
}
