import type { Network, Visit } from '../core/network.ts';
import { Presence } from '../core/presence.ts';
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
} from '../core/records.ts';
import { type Time, toSeconds } from '../core/time.ts';

/** One value for each bin. NaN is a value that does not exist, such as the delay when nothing came. */
export type Column = Float64Array;

interface ReceiverSeries {
  /** At the end of the bin; undefined for a protocol without levels. */
  readonly level: Column | undefined;
  readonly throughput: Column;
  readonly packets: Column;
  readonly lost: Column;
  readonly lossRate: Column;
  readonly meanDelay: Column;
}

interface LinkSeries {
  readonly throughput: Column;
  readonly meanQueue: Column;
  readonly queueDrops: Column;
  readonly channelLosses: Column;
  readonly downDrops: Column;
  readonly marked: Column;
  readonly meanQueueDelay: Column;
  readonly maxQueueDelay: Column;
}

interface CellSeries {
  readonly airtime: Column;
  /** In the order of `AIRTIME_USES`. */
  readonly airtimeOf: readonly Column[];
  readonly collisions: Column;
}

/** Turns records into series in seconds, bits a second and fractions, as far as the run got. */
export class TimeSeries {
  /** Where each bin starts, in seconds. */
  readonly starts: Column;
  private readonly widths: Column;
  private readonly interval: Time;

  constructor(
    { recording: { interval } }: Network,
    private readonly time: Time,
  ) {
    this.interval = interval;
    const bins = { length: Math.ceil(time / interval) };
    this.starts = Float64Array.from(bins, (_, bin) => toSeconds(bin * interval));
    this.widths = Float64Array.from(bins, (_, bin) => toSeconds(Math.min(interval, time - bin * interval)));
  }

  sendingRate({ series }: SenderRecord): Column {
    return this.perSecond(this.column(series, 1, 0), 8);
  }

  receiver({ reception: { series }, levels }: ReceiverRecord): ReceiverSeries {
    const column = (index: number): Column => this.column(series, RECEIVER_COLUMNS, index);
    const packets = column(ReceiverColumn.packets);
    const lost = column(ReceiverColumn.lost);
    const lossRate = lost.slice();
    const meanDelay = column(ReceiverColumn.delay);
    for (let bin = 0; bin < packets.length; bin++) {
      lossRate[bin] /= packets[bin] + lost[bin];
      meanDelay[bin] = toSeconds(meanDelay[bin] / packets[bin]);
    }
    const throughput = this.perSecond(column(ReceiverColumn.bytes), 8);
    return {
      level: levels ? this.column(levels.series, 1, 0) : undefined,
      throughput,
      packets,
      lost,
      lossRate,
      meanDelay,
    };
  }

  /** The share of each bin that these visits cover. */
  presence(visits: readonly Visit[]): Column {
    const presence = new Presence(visits);
    return this.starts.map((_, bin) => {
      const [from, to] = [bin * this.interval, Math.min(this.time, (bin + 1) * this.interval)];
      return (presence.timeUntil(to) - presence.timeUntil(from)) / (to - from);
    });
  }

  link({ series, waitSeries }: LinkRecord): LinkSeries {
    const waits = (index: number): Column => {
      const column = this.column(waitSeries, WAIT_COLUMNS, index);
      return waitSeries.length === 0 ? column : column.map(toSeconds);
    };
    const column = (index: number): Column => this.column(series, LINK_COLUMNS, index);
    return {
      throughput: this.perSecond(column(LinkColumn.bytes), 8),
      meanQueue: this.perSecond(column(LinkColumn.waitingTime), toSeconds(1)),
      queueDrops: column(LinkColumn.queueDrops),
      channelLosses: column(LinkColumn.channelLosses),
      downDrops: column(LinkColumn.downDrops),
      marked: column(LinkColumn.marked),
      meanQueueDelay: waits(WaitColumn.mean),
      maxQueueDelay: waits(WaitColumn.longest),
    };
  }

  cell({ series }: CellRecord): CellSeries {
    const column = (index: number): Column => this.column(series, CELL_COLUMNS, index);
    const airtimeOf = AIRTIME_USES.map((_, use) => this.perSecond(column(use), toSeconds(1)));
    const airtime = this.starts.map((_, bin) => airtimeOf.reduce((sum, part) => sum + part[bin], 0));
    return { airtime, airtimeOf, collisions: column(AIRTIME_USES.length) };
  }

  private column(cells: Float64Array, columns: number, index: number): Column {
    const column = new Float64Array(this.starts.length);
    const bins = Math.min(column.length, cells.length / columns);
    for (let bin = 0; bin < bins; bin++) column[bin] = cells[bin * columns + index];
    return column;
  }

  private perSecond(column: Column, scale: number): Column {
    for (let bin = 0; bin < column.length; bin++) column[bin] = (column[bin] * scale) / this.widths[bin];
    return column;
  }
}
