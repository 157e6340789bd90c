import type { LossCause } from '../../core/loss-tally.ts';
import type { Network } from '../../core/network.ts';
import { LINK_COLUMNS, LinkColumn, type LinkRecord } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import { LONG_AGO, overlap, type Time } from '../../core/time.ts';

const COUNTERS = { queue: 'queueDrops', channel: 'channelLosses', down: 'downDrops' } as const;

/** What the packets that a link has already taken will add in a span of time. */
type Booked = (from: Time, to: Time) => { readonly bytes: number; readonly waitingTime: Time };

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
  private readonly interval: Time;
  private bytesSent = 0;
  /** Bytes that are not yet in the series, and the end of their bin. */
  private binBytes = 0;
  private binEnd: Time = LONG_AGO;
  private waitingTime: Time = 0;
  private queueDrops = 0;
  private channelLosses = 0;
  private downDrops = 0;
  private lossBursts = 0;
  private retries = 0;
  private marked = 0;
  private readonly series: Series;

  constructor(network: Network) {
    this.warmup = network.warmup;
    this.end = network.duration;
    this.interval = network.recording.interval;
    this.series = new Series(network, LINK_COLUMNS);
  }

  /** The calls up to the next `offer` are about this packet. */
  offer(now: Time): void {
    this.counting = now >= this.warmup;
    if (this.counting) this.offered++;
  }

  /** Until then, all that is sent and delivered from `now` on is counted alike. */
  evenUntil(now: Time): Time {
    return Math.min(this.series.binEnd(now), now < this.warmup ? this.warmup : Infinity);
  }

  /** Packets of one even stretch that were all sent at once and delivered. The last left at `finish`. */
  pass(finish: Time, packets: number, bytes: number): void {
    this.send(finish, bytes);
    if (finish < this.warmup) return;
    this.offered += packets;
    this.delivered += packets;
  }

  mark(now: Time): void {
    this.series.add(now, LinkColumn.marked, 1);
    if (this.counting) this.marked++;
  }

  wait(from: Time, to: Time): void {
    this.waitingTime += overlap(from, to, this.warmup, this.end);
    this.series.addSpan(from, Math.min(to, this.end), LinkColumn.waitingTime);
  }

  send(finish: Time, size: number): void {
    if (finish >= this.end) return;
    if (finish >= this.binEnd) {
      this.flush();
      this.binEnd = this.series.binEnd(finish);
    }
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

  /** A packet is counted ahead, when it is offered. Before the end, what is booked past `time` is taken out again. */
  record(link: number, fingerprint: number, time: Time, booked: Booked): LinkRecord {
    this.flush();
    const ahead = booked(Math.max(time, this.warmup), this.end);
    const series = this.series.asOf(time);
    if (series.length > 0 && time < this.end) {
      const { bytes, waitingTime } = booked(time, Math.min(this.end, this.series.binEnd(time)));
      const bin = Math.floor(time / this.interval) * LINK_COLUMNS;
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
      waitingTime: Math.max(0, this.waitingTime - ahead.waitingTime),
      bytesSent: Math.max(0, this.bytesSent - ahead.bytes),
      series,
    };
  }

  private flush(): void {
    this.series.add(this.binEnd - 1, LinkColumn.bytes, this.binBytes);
    this.binBytes = 0;
  }
}
