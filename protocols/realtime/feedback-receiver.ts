import type { Timer } from '../../core/clock.ts';
import type { ReceiverHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import { rtcpPacket } from '../../transport/rtp/rtcp.ts';
import { toShortUnits } from '../../transport/rtp/rtcp-timing.ts';
import { ssrcOf } from '../../transport/rtp/rtp.ts';
import { arrivalField, NOT_RECEIVED } from './arrival-report.ts';
import type { RealtimeParams } from './params.ts';

/** They fit in one Ethernet frame. */
const MOST_FIELDS = 600;

/** Tells the sender when each packet arrived, and leaves all judgement to it. */
export class FeedbackReceiver implements Endpoint {
  private readonly timer: Timer;
  private media = 0;
  private firstSequence = 0;
  /** Since the last report, from `firstSequence` on. */
  private arrivals: ({ readonly at: Time; readonly ecn: number } | undefined)[] = [];

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: RealtimeParams,
  ) {
    this.timer = host.timer(() => this.report());
  }

  onData({ source, group, sequence, ecn }: Packet): void {
    const { host, timer } = this;
    if (sequence < this.firstSequence) return;
    this.media = ssrcOf(source, group);
    // Of a gap too long for one report, the start goes untold.
    if (sequence - this.firstSequence >= MOST_FIELDS) this.report();
    this.firstSequence = Math.max(this.firstSequence, sequence + 1 - MOST_FIELDS);
    this.arrivals[sequence - this.firstSequence] = { at: host.now, ecn };
    if (!timer.running) timer.start(this.params.feedbackInterval);
  }

  private report(): void {
    const { host, media, firstSequence } = this;
    if (this.arrivals.length === 0) return;
    const fields = Array.from(this.arrivals, (one) => (one ? arrivalField(host.now - one.at, one.ecn) : NOT_RECEIVED));
    const arrivals = { ssrc: media, firstSequence, fields, timestamp: toShortUnits(host.now) };
    host.sendToSender(...rtcpPacket({ ssrc: ssrcOf(host.address), arrivals }));
    this.firstSequence += fields.length;
    this.arrivals = [];
    this.timer.start(this.params.feedbackInterval);
  }
}
