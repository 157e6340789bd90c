import { Histogram } from '../../core/histogram.ts';
import type { Network } from '../../core/network.ts';
import { WAIT_COLUMNS, WaitColumn } from '../../core/records.ts';
import { Series } from '../../core/series.ts';
import type { Time } from '../../core/time.ts';

/** The waits of a link's packets. Only a link at which one has had to wait has this. */
export class WaitMeter {
  readonly histogram = new Histogram();
  private binSum: Time = 0;
  private binLongest: Time = 0;
  private readonly series: Series;

  constructor(network: Network) {
    this.series = new Series(network, WAIT_COLUMNS);
  }

  add(wait: Time, isMeasured: boolean): void {
    if (isMeasured) this.histogram.add(wait);
    this.binSum += wait;
    if (wait > this.binLongest) this.binLongest = wait;
  }

  /** `packets` began in the bin that holds `time`, with a wait or without. */
  closeBin(time: Time, packets: number): void {
    this.writeBin(this.series, time, packets);
    this.binSum = this.binLongest = 0;
  }

  /** As if that bin were closed. */
  seriesThrough(time: Time, packets: number): Float64Array {
    const series = this.series.clone();
    this.writeBin(series, time, packets);
    return series.asOf(Infinity);
  }

  private writeBin(series: Series, time: Time, packets: number): void {
    if (packets === 0) return;
    series.add(time, WaitColumn.mean, this.binSum / packets);
    series.add(time, WaitColumn.longest, this.binLongest);
  }
}
