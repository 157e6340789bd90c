import type { PagePlotLine, SeriesRef } from '../../data/page-data.ts';
import {
  ALL_ZERO,
  GAP,
  POINT_BYTES,
  SAMPLE_BYTES,
  SCALE_BYTES,
  TICK_SECONDS,
  TIME_BYTES,
} from '../../data/series-format.ts';
import type { Points } from '../../chart/line.ts';

/** Reads the packed series. Nothing is unpacked before it is drawn, which keeps a large report quick to open. */
export class SeriesPool {
  /** Of the bins, in seconds. */
  readonly starts: Float64Array;
  readonly middles: Float64Array;

  constructor(
    private readonly bytes: DataView,
    private readonly interval: number,
    end: number,
  ) {
    // In whole nanoseconds, as the run counted them.
    const length = Math.ceil(Math.round(end * 1e9) / Math.round(interval * 1e9));
    this.starts = Float64Array.from({ length }, (_, bin) => bin * interval);
    this.middles = this.starts.map((start) => (start + Math.min(end, start + interval)) / 2);
  }

  at(series: SeriesRef, time: number): number {
    if (this.starts.length === 0) return NaN;
    if (series === ALL_ZERO) return 0;
    const bin = Math.min(this.starts.length - 1, Math.floor(time / this.interval));
    const sample = this.bytes.getUint16(series + SCALE_BYTES + SAMPLE_BYTES * bin, true);
    return sample === GAP ? NaN : sample * this.bytes.getFloat32(series, true);
  }

  points(series: SeriesRef): Points {
    return { x: this.middles, y: this.middles.map((time) => this.at(series, time)), isBinned: true };
  }

  plot({ points, count }: PagePlotLine): Points {
    const places = Array.from({ length: count }, (_, point) => points + POINT_BYTES * point);
    return {
      // Rounded as the machines' steps are, so that a step and the value that it plots show together.
      x: places.map((place) => Math.round(this.bytes.getFloat64(place, true) / TICK_SECONDS) * TICK_SECONDS),
      y: places.map((place) => this.bytes.getFloat32(place + TIME_BYTES, true)),
    };
  }

  /** Like `points`, for drawing as steps. */
  steps(series: SeriesRef): Points {
    return { ...this.points(series), x: this.starts };
  }
}
