import type { Distribution } from '../../core/histogram.ts';
import type { LossCause } from '../../core/loss-tally.ts';
import type { Network } from '../../core/network.ts';
import { LINK_COLUMNS, LinkColumn, type LinkRecord } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import { LONG_AGO, overlap, type Time } from '../../core/time.ts';
import { WaitMeter } from './wait-meter.ts';

const COUNTERS = { queue: 'queueDrops', channel: 'channelLosses', down: 'downDrops' } as const;
const NO_WAIT: Distribution = { mean: 0, p50: 0, p95: 0, p99: 0, max: 0 };
const NO_SERIES = new Float64Array(0);

/** The bytes of the packet that is being sent that fall in a span of time. */
type Booked = (from: Time, to: Time) => number;

/**
 * Counts what becomes of the packets offered after the warm-up, so that the counts always add up.
 * A fate that falls after the end of the run has not happened: that packet is still in flight.
 */
export class LinkMeter {
  private counting = false;
  private offered = 0;
  private delivered = 0;
  private inFlight = 0;
  private readonly warmup: Time;
  private readonly end: Time;
  private bytesSent = 0;
  /** Bytes that are not yet in the series, and the end of their bin. */
  private binBytes = 0;
  private binEnd: Time = LONG_AGO;
  /** Packets whose first bit went in that bin. */
  private binPackets = 0;
  private waitingTime: Time = 0;
  /** Packets that wait without a settled fate, and since when they have been so many. */
  private held = 0;
  private heldSince: Time = LONG_AGO;
  private sentAtOnce = 0;
  private waits: WaitMeter | undefined = undefined;
  private queueDrops = 0;
  private channelLosses = 0;
  private downDrops = 0;
  private lossBursts = 0;
  private retries = 0;
  private marked = 0;
  private reordered = 0;
  private duplicated = 0;
  private readonly series: Series;

  constructor(private readonly network: Network) {
    this.warmup = network.warmup;
    this.end = network.duration;
    this.series = new Series(network, LINK_COLUMNS);
  }

  /** The calls that follow are about this packet. */
  offer(now: Time): void {
    this.counting = now >= this.warmup;
    if (this.counting) this.offered++;
  }

  /** The calls that follow are about a packet that was offered earlier. */
  turnTo(offeredAt: Time): void {
    this.counting = offeredAt >= this.warmup;
  }

  /** The packet enters a queue, with its fate open. */
  hold(now: Time): void {
    this.changeHeld(now, 1);
  }

  /** Turns to a packet that leaves the queue, to be sent or dropped. */
  release(offeredAt: Time, now: Time): void {
    this.turnTo(offeredAt);
    this.changeHeld(now, -1);
  }

  /** The packet's first bit goes. */
  begin(offeredAt: Time, start: Time): void {
    if (start >= this.end) return;
    if (start >= this.binEnd) this.openBin(start);
    this.binPackets++;
    if (start > offeredAt) (this.waits ??= new WaitMeter(this.network)).add(start - offeredAt, this.counting);
    else if (this.counting) this.sentAtOnce++;
  }

  /** Until then, all that is sent and delivered from `now` on is counted alike. */
  evenUntil(now: Time): Time {
    return Math.min(this.series.binEnd(now), now < this.warmup ? this.warmup : Infinity);
  }

  /** Packets of one even stretch that were all sent at once and delivered. The last left at `finish`. */
  pass(finish: Time, packets: number, bytes: number): void {
    this.send(finish, bytes);
    this.binPackets += packets;
    if (finish < this.warmup) return;
    this.sentAtOnce += packets;
    this.offered += packets;
    this.delivered += packets;
  }

  mark(now: Time): void {
    this.series.add(now, LinkColumn.marked, 1);
    if (this.counting) this.marked++;
  }

  send(finish: Time, size: number): void {
    if (finish >= this.end) return;
    if (finish >= this.binEnd) this.openBin(finish);
    this.binBytes += size;
    if (finish >= this.warmup) this.bytesSent += size;
  }

  retry(time: Time): void {
    if (this.counting && time < this.end) this.retries++;
  }

  beginBurst(time: Time): void {
    if (this.counting && time < this.end) this.lossBursts++;
  }

  lose(time: Time, cause: LossCause): void {
    if (time < this.end) this.series.add(time, LinkColumn[COUNTERS[cause]], 1);
    if (!this.counting) return;
    if (time < this.end) this[COUNTERS[cause]]++;
    else this.inFlight++;
  }

  deliver(time: Time): void {
    if (!this.counting) return;
    if (time < this.end) this.delivered++;
    else this.inFlight++;
  }

  /** Tells of a packet that `deliver` counts, once, however it arrives. */
  note(time: Time, fate: 'reordered' | 'duplicated'): void {
    if (this.counting && time < this.end) this[fate]++;
  }

  /** A packet is counted as soon as its fate is settled. Before the end, what is booked past `time` is taken out again. */
  record(link: number, fingerprint: number, time: Time, booked: Booked): LinkRecord {
    this.flush();
    const ahead = booked(Math.max(time, this.warmup), this.end);
    const { held, heldSince, waits, sentAtOnce } = this;
    const withHeld = held > 0 ? this.series.clone() : this.series;
    if (held > 0) withHeld.addSpan(heldSince, time, LinkColumn.waitingTime, held);
    const series = withHeld.asOf(time);
    if (series.length > 0 && time < this.end) {
      const bytes = booked(time, Math.min(this.end, this.series.binEnd(time)));
      const bin = Math.floor(time / this.network.recording.interval) * LINK_COLUMNS;
      series[bin + LinkColumn.bytes] = Math.max(0, series[bin + LinkColumn.bytes] - bytes);
    }
    return {
      link,
      fingerprint,
      offered: this.offered,
      delivered: this.delivered,
      queueDrops: this.queueDrops,
      downDrops: this.downDrops,
      channelLosses: this.channelLosses,
      inFlight: this.inFlight,
      lossBursts: this.lossBursts,
      retries: this.retries,
      marked: this.marked,
      reordered: this.reordered,
      duplicated: this.duplicated,
      waitingTime: this.waitingTime + held * overlap(heldSince, time, this.warmup, time),
      bytesSent: Math.max(0, this.bytesSent - ahead),
      queueDelay: waits?.histogram.distribution(sentAtOnce) ?? (sentAtOnce > 0 ? NO_WAIT : null),
      series,
      waitSeries: waits?.seriesThrough(this.binEnd - 1, this.binPackets) ?? NO_SERIES,
    };
  }

  private changeHeld(now: Time, change: number): void {
    const { held, heldSince } = this;
    if (held > 0 && now > heldSince) {
      this.waitingTime += held * overlap(heldSince, now, this.warmup, this.end);
      this.series.addSpan(heldSince, Math.min(now, this.end), LinkColumn.waitingTime, held);
    }
    this.heldSince = now;
    this.held += change;
    if (this.counting) this.inFlight += change;
  }

  private openBin(time: Time): void {
    this.flush();
    this.waits?.closeBin(this.binEnd - 1, this.binPackets);
    this.binPackets = 0;
    this.binEnd = this.series.binEnd(time);
  }

  private flush(): void {
    this.series.add(this.binEnd - 1, LinkColumn.bytes, this.binBytes);
    this.binBytes = 0;
  }
}
