import type { Network } from './network.ts';
import type { Time } from './time.ts';

export function binCount({ duration, recording }: Network): number {
  return Math.ceil(duration / recording.interval);
}

const EMPTY = new Float64Array(0);
/** The series of an open-ended run start with this many bins and grow. */
const FIRST_BINS = 64;

/** Sums in fixed bins of time. It takes no memory until it is used. */
export class Series {
  private cells = EMPTY;
  private readonly interval: Time = Infinity;
  private readonly bins: number;

  constructor(
    private readonly network: Network,
    private readonly columns: number,
  ) {
    this.interval = network.recording.interval;
    this.bins = binCount(network);
  }

  /** The end of the bin that holds `time`. */
  binEnd(time: Time): Time {
    return (Math.floor(time / this.interval) + 1) * this.interval;
  }

  add(time: Time, column: number, amount: number): void {
    const bin = Math.floor(time / this.interval);
    if (bin >= this.bins || amount === 0) return;
    if (bin * this.columns >= this.cells.length) this.grow(bin);
    this.cells[bin * this.columns + column] += amount;
  }

  /** The sum so far, for one who goes on adding to it by itself and then calls `put`. */
  at(time: Time, column: number): number {
    const place = Math.floor(time / this.interval) * this.columns + column;
    return place < this.cells.length ? this.cells[place] : 0;
  }

  put(time: Time, column: number, sum: number): void {
    const place = Math.floor(time / this.interval) * this.columns + column;
    if (place < this.cells.length) this.cells[place] = sum;
    else this.add(time, column, sum);
  }

  /** Adds to each bin the part of [from, to) that lies in it, so many times. */
  addSpan(from: Time, to: Time, column: number, times: number): void {
    const { interval } = this;
    for (let start = from, bin = Math.floor(from / interval); start < to && bin < this.bins; bin++) {
      const stop = Math.min(to, (bin + 1) * interval);
      if (bin * this.columns >= this.cells.length) this.grow(bin);
      this.cells[bin * this.columns + column] += times * (stop - start);
      start = stop;
    }
  }

  clone(): Series {
    const clone = new Series(this.network, this.columns);
    if (this.cells !== EMPTY) clone.cells = this.cells.slice();
    return clone;
  }

  /** Its cells as they stand at `time`. At the run's end they will not change, and need no copy. */
  asOf(time: Time): Float64Array {
    return this.cells === EMPTY || time >= this.network.duration ? this.cells : this.cells.slice();
  }

  private grow(bin: number): void {
    const bins = this.network.openEnded ? Math.min(this.bins, Math.max(FIRST_BINS, 2 * bin)) : this.bins;
    const cells = new Float64Array(bins * this.columns);
    cells.set(this.cells);
    this.cells = cells;
  }
}
