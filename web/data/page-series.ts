import type { LinkSpec, Network } from '../../core/network.ts';
import {
  LINK_COLUMNS,
  type LinkRecord,
  RECEIVER_COLUMNS,
  type ReceiverRecord,
  type SenderRecord,
} from '../../core/records.ts';
import { binCount } from '../../core/series.ts';
import { type Time, toSeconds } from '../../core/time.ts';
import { capacityBetween } from '../../core/trace.ts';
import { TimeSeries } from '../../results/time-series.ts';
import type { PageLink, PageReceiver, SeriesRef } from './page-data.ts';
import { ALL_ZERO } from './series-format.ts';
import { SeriesWriter } from './series-writer.ts';

/** A page holds about this many samples at most, however finely a scenario records. */
const MOST_SAMPLES = 3_000_000;
const MOST_BINS = 4000;
const LEAST_BINS = 30;
const SERIES_PER_RECEIVER = 4;

type LinkSeries = Pick<PageLink, 'rate' | 'queue' | 'queueDrops' | 'channelLosses' | 'downDrops' | 'marked'>;

const UNUSED_LINK: LinkSeries = {
  rate: ALL_ZERO,
  queue: ALL_ZERO,
  queueDrops: ALL_ZERO,
  channelLosses: ALL_ZERO,
  downDrops: ALL_ZERO,
  marked: ALL_ZERO,
};

/** Turns records into the page's series, in bins that are a whole number of recorded ones. */
export class PageSeries {
  readonly writer = new SeriesWriter();
  readonly interval: Time;
  private readonly stride: number;
  private readonly series: TimeSeries;
  private readonly capacities = new Map<unknown, SeriesRef>();

  constructor(
    network: Network,
    private readonly end: Time,
  ) {
    const receivers = network.flows.reduce((sum, flow) => sum + flow.receivers.size, 0);
    const room = MOST_SAMPLES / (SERIES_PER_RECEIVER * receivers + network.links.length);
    this.stride = Math.ceil(binCount(network) / Math.max(LEAST_BINS, Math.min(MOST_BINS, room)));
    this.interval = network.recording.interval * this.stride;
    this.series = new TimeSeries({ ...network, recording: { ...network.recording, interval: this.interval } }, end);
  }

  sender(record: SenderRecord): SeriesRef {
    return this.writer.add(this.series.sendingRate({ ...record, series: this.merged(record.series, 1) }));
  }

  receiver(record: ReceiverRecord): Pick<PageReceiver, 'rate' | 'loss' | 'delay' | 'level'> {
    const recordedBins = Math.ceil((this.end * this.stride) / this.interval);
    const reception = { ...record.reception, series: this.merged(record.reception.series, RECEIVER_COLUMNS) };
    const { throughput, lossRate, meanDelay } = this.series.receiver({ ...record, reception, levels: null });
    const levels = record.levels?.series;
    const lastLevel = (_: number, bin: number): number =>
      levels?.[Math.min(recordedBins, (bin + 1) * this.stride) - 1] ?? 0;
    return {
      rate: this.writer.add(throughput),
      loss: this.writer.add(lossRate),
      delay: this.writer.add(meanDelay),
      level:
        levels && this.writer.add(this.stride === 1 ? levels.subarray(0, recordedBins) : throughput.map(lastLevel)),
    };
  }

  link(record: LinkRecord): LinkSeries {
    if (record.series.length === 0) return UNUSED_LINK;
    const columns = this.series.link({ ...record, series: this.merged(record.series, LINK_COLUMNS) });
    const perSecond = 1 / toSeconds(this.interval);
    return {
      rate: this.writer.add(columns.throughput),
      queue: this.writer.add(columns.meanQueue),
      queueDrops: this.writer.add(columns.queueDrops, perSecond),
      channelLosses: this.writer.add(columns.channelLosses, perSecond),
      downDrops: this.writer.add(columns.downDrops, perSecond),
      marked: this.writer.add(columns.marked, perSecond),
    };
  }

  /** Undefined if it never changes. The links of a group share their phases, and so one series. */
  capacity({ phases }: LinkSpec): SeriesRef | undefined {
    if (phases.every(({ up, trace, bandwidth }) => up && !trace && bandwidth === phases[0].bandwidth)) return undefined;
    let capacity = this.capacities.get(phases);
    if (capacity === undefined) {
      const up = phases.filter((phase) => phase.up);
      const rates = this.series.starts.map((_, bin) => {
        const [from, to] = [bin * this.interval, Math.min(this.end, (bin + 1) * this.interval)];
        return capacityBetween(up, from, to) / toSeconds(to - from);
      });
      this.capacities.set(phases, (capacity = this.writer.add(rates)));
    }
    return capacity;
  }

  private merged(cells: Float64Array, columns: number): Float64Array {
    if (this.stride === 1) return cells;
    const sums = new Float64Array(Math.ceil(cells.length / columns / this.stride) * columns);
    cells.forEach(
      (cell, place) => (sums[Math.floor(place / columns / this.stride) * columns + (place % columns)] += cell),
    );
    return sums;
  }
}
