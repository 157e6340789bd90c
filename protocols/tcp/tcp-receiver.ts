import type { ReceiverHost } from '../../core/host.ts';
import { Ecn, type Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import { FIRST_DATA_SEGMENT, SegmentHeader, TCP_HEADER_BYTES, TcpFlag } from './tcp-segment.ts';

/** Acknowledges every segment at once, cumulatively. */
export class TcpReceiver implements Endpoint {
  private expected = FIRST_DATA_SEGMENT;
  private readonly beyondGap = new Set<number>();
  /** Set from a mark until the sender says that it has reduced its window (RFC 3168, section 6.1.3). */
  private echo = 0;
  private readonly header = new SegmentHeader();

  constructor(private readonly host: ReceiverHost) {}

  onControl(syn: Packet): void {
    this.acknowledge(FIRST_DATA_SEGMENT, TcpFlag.syn | (syn.flags & TcpFlag.ecnEcho));
  }

  onData({ tag: segment, flags, ecn }: Packet): void {
    if (ecn === Ecn.congested) this.echo = TcpFlag.ecnEcho;
    else if (flags & TcpFlag.windowReduced) this.echo = 0;

    const { beyondGap } = this;
    if (segment === this.expected) {
      do this.expected++;
      while (beyondGap.size > 0 && beyondGap.delete(this.expected));
    } else if (segment < this.expected || beyondGap.has(segment)) this.host.markDuplicate();
    else beyondGap.add(segment);
    this.acknowledge(this.expected, this.echo);
  }

  private acknowledge(expected: number, flags: number): void {
    this.header.tag = expected;
    this.header.flags = TcpFlag.ack | flags;
    this.host.sendToSender(TCP_HEADER_BYTES, this.header);
  }
}
