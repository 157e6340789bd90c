import type { LinkPhase, Network, Visit } from '../../core/network.ts';
import { Presence } from '../../core/presence.ts';
import {
  AIRTIME_USES,
  CELL_COLUMNS,
  type CellRecord,
  LINK_COLUMNS,
  LinkColumn,
  type LinkRecord,
  RECEIVER_COLUMNS,
  ReceiverColumn,
  type ReceiverRecord,
  type SenderRecord,
  WAIT_COLUMNS,
  WaitColumn,
} from '../../core/records.ts';
import { binCount } from '../../core/series.ts';
import { type Time, toSeconds } from '../../core/time.ts';
import { capacityBetween } from '../../core/trace.ts';
import type { PageCell, PageLink, PageReceiver, SeriesRef } from './page-data.ts';
import { ALL_ZERO } from './series-format.ts';
import { SeriesWriter } from './series-writer.ts';

/** A page holds about this many samples at most, however finely a scenario records. */
const MOST_SAMPLES = 3_000_000;
const MOST_BINS = 4000;
const LEAST_BINS = 30;
const SERIES_PER_RECEIVER = 4;
const LEAST_PRESENCE = 0.25;

type LinkSeries = Pick<
  PageLink,
  'rate' | 'queue' | 'meanWait' | 'longestWait' | 'queueDrops' | 'channelLosses' | 'downDrops' | 'marked'
>;

const UNUSED_LINK: LinkSeries = {
  rate: ALL_ZERO,
  queue: ALL_ZERO,
  meanWait: ALL_ZERO,
  longestWait: ALL_ZERO,
  queueDrops: ALL_ZERO,
  channelLosses: ALL_ZERO,
  downDrops: ALL_ZERO,
  marked: ALL_ZERO,
};

function toMeans(sums: Float64Array, counts: Float64Array): Float64Array {
  for (let bin = 0; bin < sums.length; bin++) sums[bin] /= counts[bin];
  return sums;
}

function toShares(parts: Float64Array, rests: Float64Array): Float64Array {
  for (let bin = 0; bin < parts.length; bin++) parts[bin] /= parts[bin] + rests[bin];
  return parts;
}

/**
 * Where the series end. A link books a packet's bytes when it is offered, ahead of time, and a sliver of a bin holds a
 * whole packet or none. So a bin that is still filling is left out, and so is a last one of under half the width.
 */
function seriesEnd({ duration, recording: { interval } }: Network, time: Time): Time {
  const rest = time % interval;
  return time === duration && (2 * rest >= interval || rest === time) ? time : time - rest;
}

/**
 * Turns records into the page's series, in bins that are a whole number of recorded ones. Every run pays for this, so
 * all series pass through the same two arrays.
 */
export class PageSeries {
  readonly writer = new SeriesWriter();
  readonly interval: Time;
  readonly end: Time;
  private readonly stride: number;
  private readonly recordedBins: number;
  private readonly values: Float64Array;
  private readonly packets: Float64Array;
  private readonly hasWarmup: boolean;
  private readonly capacities = new Map<unknown, SeriesRef | undefined>();

  constructor(network: Network, time: Time) {
    const end = (this.end = seriesEnd(network, time));
    const receivers = network.flows.reduce((sum, flow) => sum + flow.receivers.size, 0);
    const room = MOST_SAMPLES / (SERIES_PER_RECEIVER * receivers + network.links.length);
    this.stride = Math.ceil(binCount(network) / Math.max(LEAST_BINS, Math.min(MOST_BINS, room)));
    this.interval = network.recording.interval * this.stride;
    this.recordedBins = Math.ceil(end / network.recording.interval);
    this.values = new Float64Array(Math.ceil(end / this.interval));
    this.packets = this.values.slice();
    this.hasWarmup = network.warmup > 0;
  }

  sender({ series }: SenderRecord): SeriesRef {
    return this.perSecond(series, 1, 0, 8);
  }

  /** Before its start and after its stop a receiver has no rate and no level, which is not the same as 0. */
  receiver(
    { reception: { series }, levels }: ReceiverRecord,
    start: Time,
    stop: Time,
    visits: readonly Visit[] | undefined,
  ): Pick<PageReceiver, 'rate' | 'loss' | 'delay' | 'level'> {
    const packets = this.sums(series, RECEIVER_COLUMNS, ReceiverColumn.packets, this.packets);
    const whilePresent = (values: Float64Array): Float64Array =>
      values.fill(NaN, 0, Math.floor(start / this.interval)).fill(NaN, Math.ceil(stop / this.interval));
    const bytes = whilePresent(this.fullWidthSums(series, RECEIVER_COLUMNS, ReceiverColumn.bytes));
    const shares = visits && this.sharesPresent(visits);
    shares?.forEach((share, bin) => (bytes[bin] /= share));
    const levelsOf = (cells: Float64Array): Float64Array => {
      const held = whilePresent(this.lastInEachBin(cells));
      return shares ? held.map((level, bin) => (level > 0 && shares[bin] > 0 ? level : NaN)) : held;
    };
    return {
      rate: this.writer.add(bytes, 8 / toSeconds(this.interval)),
      loss: this.writer.add(toShares(this.sums(series, RECEIVER_COLUMNS, ReceiverColumn.lost), packets)),
      delay: this.writer.add(toMeans(this.sums(series, RECEIVER_COLUMNS, ReceiverColumn.delay), packets), toSeconds(1)),
      level: levels ? this.writer.add(levelsOf(levels.series)) : undefined,
    };
  }

  link(record: LinkRecord): LinkSeries {
    if (record.series.length === 0) return UNUSED_LINK;
    // Most links never queue or drop. Their totals say so, unless they leave out a warm-up.
    const column = (name: keyof typeof LinkColumn & keyof LinkRecord, scale = 1): SeriesRef =>
      record[name] === 0 && !this.hasWarmup
        ? ALL_ZERO
        : this.perSecond(record.series, LINK_COLUMNS, LinkColumn[name], scale);
    const waits = record.waitSeries.length > 0;
    return {
      rate: this.perSecond(record.series, LINK_COLUMNS, LinkColumn.bytes, 8),
      queue: column('waitingTime', toSeconds(1)),
      meanWait: waits ? this.writer.add(this.meanWaits(record), toSeconds(1)) : ALL_ZERO,
      longestWait: waits ? this.writer.add(this.longestWaits(record), toSeconds(1)) : ALL_ZERO,
      queueDrops: column('queueDrops'),
      channelLosses: column('channelLosses'),
      downDrops: column('downDrops'),
      marked: column('marked'),
    };
  }

  cell({ series }: CellRecord): Pick<PageCell, 'airtime' | 'airtimeOf' | 'collisions'> {
    const all = new Float64Array(this.values.length);
    const airtimeOf = AIRTIME_USES.map((_, use) => {
      const times = this.fullWidthSums(series, CELL_COLUMNS, use);
      times.forEach((time, bin) => (all[bin] += time));
      return this.writer.add(times, 1 / this.interval);
    });
    const collisions = this.perSecond(series, CELL_COLUMNS, AIRTIME_USES.length, 1);
    return { airtime: this.writer.add(all, 1 / this.interval), airtimeOf, collisions };
  }

  /** Undefined if it never changes. The links of a group share their phases, and so one series. */
  capacity(phases: readonly LinkPhase[]): SeriesRef | undefined {
    if (this.capacities.has(phases)) return this.capacities.get(phases);
    const up = phases.filter((phase) => phase.up);
    const rateIn = (_: number, bin: number): number => {
      const [from, to] = [bin * this.interval, Math.min(this.end, (bin + 1) * this.interval)];
      return capacityBetween(up, from, to) / toSeconds(to - from);
    };
    const varies = phases.some((phase) => !phase.up || phase.trace || phase.bandwidth !== phases[0].bandwidth);
    const capacity = varies ? this.writer.add(this.values.map(rateIn)) : undefined;
    this.capacities.set(phases, capacity);
    return capacity;
  }

  /** NaN for a sliver of a bin, whose one packet would make a wild rate. */
  private sharesPresent(visits: readonly Visit[]): Float64Array {
    const presence = new Presence(visits);
    return this.values.map((_, bin) => {
      const [from, to] = [bin * this.interval, Math.min(this.end, (bin + 1) * this.interval)];
      const share = (presence.timeUntil(to) - presence.timeUntil(from)) / (to - from);
      return share >= LEAST_PRESENCE ? share : NaN;
    });
  }

  private sums(cells: Float64Array, columns: number, column: number, sums = this.values): Float64Array {
    const { stride } = this;
    const end = Math.min(cells.length, this.recordedBins * columns);
    for (let bin = 0, place = column; bin < sums.length; bin++) {
      let sum = 0;
      for (let part = 0; part < stride && place < end; part++, place += columns) sum += cells[place];
      sums[bin] = sum;
    }
    return sums;
  }

  private perSecond(cells: Float64Array, columns: number, column: number, scale: number): SeriesRef {
    return this.writer.add(this.fullWidthSums(cells, columns, column), scale / toSeconds(this.interval));
  }

  /** The last bin may be a short one. */
  private fullWidthSums(cells: Float64Array, columns: number, column: number): Float64Array {
    const sums = this.sums(cells, columns, column);
    const last = sums.length - 1;
    if (last >= 0) sums[last] *= this.interval / (this.end - last * this.interval);
    return sums;
  }

  /** Where a bin joins several recorded ones, each weighs as much as it sent. */
  private meanWaits({ series, waitSeries }: LinkRecord): Float64Array {
    const sums = this.values.fill(0);
    const weights = this.packets.fill(0);
    for (let bin = 0; bin < this.recordedBins; bin++) {
      const weight = Math.max(1, series[bin * LINK_COLUMNS + LinkColumn.bytes] ?? 0);
      sums[Math.floor(bin / this.stride)] += weight * (waitSeries[bin * WAIT_COLUMNS + WaitColumn.mean] ?? 0);
      weights[Math.floor(bin / this.stride)] += weight;
    }
    return toMeans(sums, weights);
  }

  private longestWaits({ waitSeries }: LinkRecord): Float64Array {
    const longest = this.values.fill(0);
    for (let bin = 0; bin < this.recordedBins; bin++) {
      const place = Math.floor(bin / this.stride);
      longest[place] = Math.max(longest[place], waitSeries[bin * WAIT_COLUMNS + WaitColumn.longest] ?? 0);
    }
    return longest;
  }

  private lastInEachBin(cells: Float64Array): Float64Array {
    const { values, stride, recordedBins } = this;
    for (let bin = 0; bin < values.length; bin++)
      values[bin] = cells[Math.min(recordedBins, (bin + 1) * stride) - 1] ?? 0;
    return values;
  }
}
