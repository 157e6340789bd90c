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

/** What the packets that a link has already taken will add in a span of time. */
type Booked = (from: Time, to: Time) => { readonly bytes: number; readonly waitingTime: Time };

/**
 * Counts what becomes of the packets offered after the warm-up, so that the counts always add up.
 * A fate that falls after the end of the run has not happened: that packet is still in flight.
 */
export class LinkMeter {
  /** 1 if the packet in hand counts, and otherwise 0. A branch first taken at the warm-up's end would discard compiled code. */
  private weight = 0;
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
  /** The series' waiting time in one bin, which it goes on adding to here, and that bin's span. */
  private binWaiting: Time = 0;
  private waitingBinStart: Time = LONG_AGO;
  private waitingBinEnd: Time = LONG_AGO;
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
    this.turnTo(now);
    this.offered += this.weight;
  }

  /** The calls that follow are about a packet that was offered earlier. */
  turnTo(offeredAt: Time): void {
    this.weight = offeredAt >= this.warmup ? 1 : 0;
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
    if (start > offeredAt) (this.waits ??= new WaitMeter(this.network)).add(start - offeredAt, this.weight > 0);
    else this.sentAtOnce += this.weight;
  }

  /** Until then, all that is sent and delivered from `now` on is counted alike. */
  evenUntil(now: Time): Time {
    return Math.min(this.series.binEnd(now), now < this.warmup ? this.warmup : Infinity);
  }

  /** Packets of one even stretch that were all sent at once and delivered. The last left at `finish`. */
  pass(finish: Time, packets: number, bytes: number): void {
    this.send(finish, bytes);
    this.binPackets += packets;
    const counted = finish < this.warmup ? 0 : packets;
    this.sentAtOnce += counted;
    this.offered += counted;
    this.delivered += counted;
  }

  mark(now: Time): void {
    this.series.add(now, LinkColumn.marked, 1);
    this.marked += this.weight;
  }

  /** So many packets wait in [from, to). */
  wait(from: Time, to: Time, packets: number): void {
    this.waitingTime += packets * overlap(from, to, this.warmup, this.end);
    if (from >= this.waitingBinStart && to < this.waitingBinEnd) this.binWaiting += packets * (to - from);
    else this.waitAcrossBins(from, to, packets);
  }

  send(finish: Time, size: number): void {
    if (finish >= this.end) return;
    if (finish >= this.binEnd) this.openBin(finish);
    this.binBytes += size;
    this.bytesSent += finish < this.warmup ? 0 : size;
  }

  retry(time: Time): void {
    if (time < this.end) this.retries += this.weight;
  }

  beginBurst(time: Time): void {
    if (time < this.end) this.lossBursts += this.weight;
  }

  lose(time: Time, cause: LossCause): void {
    if (time < this.end) this.series.add(time, LinkColumn[COUNTERS[cause]], 1);
    if (time < this.end) this[COUNTERS[cause]] += this.weight;
    else this.inFlight += this.weight;
  }

  deliver(time: Time): void {
    if (time < this.end) this.delivered += this.weight;
    else this.inFlight += this.weight;
  }

  /** Tells of a packet that `deliver` counts, once, however it arrives. */
  note(time: Time, fate: 'reordered' | 'duplicated'): void {
    if (time < this.end) this[fate] += this.weight;
  }

  /** A packet is counted as soon as its fate is settled. Before the end, what is booked past `time` is taken out again. */
  record(link: number, fingerprint: number, time: Time, booked: Booked): LinkRecord {
    this.flush();
    this.flushWaiting();
    const ahead = booked(Math.max(time, this.warmup), this.end);
    const { held, heldSince, waits, sentAtOnce } = this;
    const withHeld = held > 0 ? this.series.clone() : this.series;
    if (held > 0) withHeld.addSpan(heldSince, time, LinkColumn.waitingTime, held);
    const series = withHeld.asOf(time);
    if (series.length > 0 && time < this.end) {
      const { bytes, waitingTime } = booked(time, Math.min(this.end, this.series.binEnd(time)));
      const bin = Math.floor(time / this.network.recording.interval) * LINK_COLUMNS;
      series[bin + LinkColumn.bytes] = Math.max(0, series[bin + LinkColumn.bytes] - bytes);
      series[bin + LinkColumn.waitingTime] = Math.max(0, series[bin + LinkColumn.waitingTime] - waitingTime);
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
      waitingTime:
        Math.max(0, this.waitingTime - ahead.waitingTime) + held * overlap(heldSince, time, this.warmup, time),
      bytesSent: Math.max(0, this.bytesSent - ahead.bytes),
      queueDelay: waits?.histogram.distribution(sentAtOnce) ?? (sentAtOnce > 0 ? NO_WAIT : null),
      series,
      waitSeries: waits?.seriesThrough(this.binEnd - 1, this.binPackets) ?? NO_SERIES,
    };
  }

  private changeHeld(now: Time, change: number): void {
    const { held, heldSince } = this;
    if (held > 0 && now > heldSince) this.wait(heldSince, now, held);
    this.heldSince = now;
    this.held += change;
    this.inFlight += this.weight * change;
  }

  private waitAcrossBins(from: Time, to: Time, packets: number): void {
    const { series } = this;
    this.flushWaiting();
    series.addSpan(from, Math.min(to, this.end), LinkColumn.waitingTime, packets);
    this.waitingBinStart = series.binEnd(to) - this.network.recording.interval;
    this.waitingBinEnd = to < this.end ? Math.min(series.binEnd(to), this.end) : LONG_AGO;
    this.binWaiting = series.at(to, LinkColumn.waitingTime);
  }

  private flushWaiting(): void {
    if (this.waitingBinEnd > LONG_AGO) this.series.put(this.waitingBinEnd - 1, LinkColumn.waitingTime, this.binWaiting);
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
