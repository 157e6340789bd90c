import type { Timer } from '../../core/clock.ts';
import type { ReceiverHost } from '../../core/host.ts';
import { Ecn, type Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import { MILLISECOND, type Time } from '../../core/time.ts';
import { HeldSegments, MOST_BLOCKS, type Run } from './held-segments.ts';
import type { TcpSettings } from './settings.ts';
import { FIRST_DATA_SEGMENT, SackBytes, SegmentHeader, synBytes, TCP_HEADER_BYTES, TcpFlag } from './tcp-segment.ts';

/** Linux's least. RFC 5681, section 4.2, allows up to 500 ms. */
export const ACK_DELAY: Time = 40 * MILLISECOND;

/** The sender has nothing more, or so small a window that it may be waiting for this ACK. */
const URGENT_FLAGS = TcpFlag.push | TcpFlag.windowReduced;

/** Acknowledges the segments of one connection after another. */
export class TcpReceiver implements Endpoint {
  private firstSegment = FIRST_DATA_SEGMENT;
  private expected = FIRST_DATA_SEGMENT;
  private shortfall = 0;
  private readonly held = new HeldSegments();
  private echo = 0;
  /** With SACK, of the latest packet. */
  private sentAt: Time = 0;
  private owesAck = false;
  private readonly ackTimer: Timer;
  private readonly echoesEachMark: boolean;
  private readonly header = new SegmentHeader();

  constructor(
    private readonly host: ReceiverHost,
    private readonly settings: TcpSettings,
  ) {
    this.ackTimer = host.timer(() => this.acknowledge());
    this.echoesEachMark = settings.variant === 'dctcp';
  }

  /** What an application could have read from this connection by now. */
  get bytesInOrder(): number {
    return (this.expected - this.firstSegment) * (this.settings.packetSize - TCP_HEADER_BYTES) - this.shortfall;
  }

  onControl(syn: Packet): void {
    const tag = syn.tag + 1;
    if (tag > this.expected) {
      this.firstSegment = this.expected = tag;
      this.shortfall = this.echo = 0;
    }
    const { sack } = this.settings;
    const flags = TcpFlag.ack | TcpFlag.syn | (syn.flags & TcpFlag.ecnEcho);
    this.host.sendToSender(synBytes(sack), { tag, flags, stamp: sack ? syn.sentAt : 0 });
  }

  onData(packet: Packet): void {
    const { tag: segment, flags } = packet;
    const { settings, held } = this;
    const echoChanged = this.noteMark(packet.ecn === Ecn.congested, flags);
    if (settings.sack) this.sentAt = packet.sentAt;
    const shortfallAfter = packet.stamp + settings.packetSize - packet.size;

    if (segment !== this.expected) return this.onOutOfOrder(segment, packet.stamp, shortfallAfter);
    this.expected++;
    this.shortfall = shortfallAfter;
    if (!held.isEmpty) {
      const run = held.takeFrom(this.expected);
      if (run !== undefined) [this.expected, this.shortfall] = [run.to, run.toShortfall];
    } else if (settings.delayedAck && !this.owesAck && !echoChanged && (flags & URGENT_FLAGS) === 0) {
      this.owesAck = true;
      return this.ackTimer.start(ACK_DELAY);
    }
    this.acknowledge();
  }

  private onOutOfOrder(segment: number, fromShortfall: number, toShortfall: number): void {
    if (segment > this.expected && !this.held.has(segment)) {
      this.held.add(segment, fromShortfall, toShortfall);
      return this.acknowledge();
    }
    this.host.markDuplicate();
    this.acknowledge({ from: segment, fromShortfall, to: segment + 1, toShortfall });
  }

  /** Whether the sender should hear of it at once. */
  private noteMark(marked: boolean, flags: number): boolean {
    if (this.echoesEachMark) {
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

  private acknowledge(duplicate?: Run): void {
    const { header, held } = this;
    if (this.owesAck) {
      this.owesAck = false;
      this.ackTimer.stop();
    }
    header.tag = this.expected;
    header.stamp = this.sentAt;
    header.flags = TcpFlag.ack | this.echo;
    if (this.settings.sack && (duplicate !== undefined || !held.isEmpty)) {
      // RFC 2883: a duplicate goes in the first block.
      return this.sendWithBlocks(duplicate ? [duplicate, ...held.recent].slice(0, MOST_BLOCKS) : held.recent);
    }
    header.body = this.shortfall === 0 ? undefined : [this.shortfall];
    this.host.sendToSender(TCP_HEADER_BYTES, header);
  }

  private sendWithBlocks(blocks: readonly Run[]): void {
    const edges = [this.shortfall];
    for (const { from, fromShortfall, to, toShortfall } of blocks) edges.push(from, fromShortfall, to, toShortfall);
    this.header.body = edges;
    const optionBytes = blocks.length === 0 ? 0 : SackBytes.option + SackBytes.block * blocks.length;
    this.host.sendToSender(TCP_HEADER_BYTES + optionBytes, this.header);
  }
}
