import type { Timer } from '../../core/clock.ts';
import type { ReceiverHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import { GapTracker } from '../../transport/rtp/gap-tracker.ts';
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
  private nextSequence = 0;
  private readonly gaps = new GapTracker();
  /** Since the last report, from `firstSequence` on. */
  private readonly arrivals: ({ readonly at: Time; readonly ecn: number } | undefined)[] = [];

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: RealtimeParams,
  ) {
    this.timer = host.timer(() => this.reportSettled());
  }

  onData({ source, group, sequence, ecn }: Packet): void {
    const { host, timer, gaps } = this;
    if (sequence < this.nextSequence) gaps.fill(host.now, sequence);
    else gaps.open(host.now, sequence, sequence - this.nextSequence);
    if (sequence < this.firstSequence) return;
    this.nextSequence = Math.max(this.nextSequence, sequence + 1);
    this.media = ssrcOf(source, group);
    // Of a gap too long for one report, the start goes untold.
    if (sequence - this.firstSequence >= MOST_FIELDS) this.report(this.arrivals.length);
    this.firstSequence = Math.max(this.firstSequence, sequence + 1 - MOST_FIELDS);
    this.arrivals[sequence - this.firstSequence] = { at: host.now, ecn };
    if (!timer.running) timer.start(this.params.feedbackInterval);
  }

  /** Keeps the host from handing over copies. */
  onLateData(packet: Packet): void {
    this.onData(packet);
  }

  /** The sender takes a report's word as final, so it ends before a packet that may only be late. */
  private reportSettled(): void {
    const { gaps, arrivals } = this;
    gaps.takeLosses(this.host.now);
    const count = Math.min(arrivals.length, gaps.awaitedFrom - this.firstSequence);
    if (count > 0) this.report(count);
    else if (arrivals.length > 0) this.timer.start(this.params.feedbackInterval);
  }

  private report(count: number): void {
    const { host, media, firstSequence } = this;
    if (count === 0) return;
    const fields = Array.from(this.arrivals.splice(0, count), (one) =>
      one ? arrivalField(host.now - one.at, one.ecn) : NOT_RECEIVED,
    );
    const arrivals = { ssrc: media, firstSequence, fields, timestamp: toShortUnits(host.now) };
    host.sendToSender(...rtcpPacket({ ssrc: ssrcOf(host.address), arrivals }));
    this.firstSequence += count;
    this.timer.start(this.params.feedbackInterval);
  }
}
