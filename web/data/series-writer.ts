import { type Time, toSeconds } from '../../core/time.ts';
import type { SeriesRef } from './page-data.ts';
import { ALL_ZERO, GAP, HEADER_BYTES, POINT_BYTES, SAMPLE_BYTES, SCALE_BYTES, TIME_BYTES } from './series-format.ts';

const HIGHEST_SAMPLE = GAP - 1;
/** Memory costs nothing until it is written, and most reports then need no second buffer. */
const FIRST_BYTES = 8 << 20;

/** Writes the format of series-format.ts. */
export class SeriesWriter {
  private pool = new DataView(new ArrayBuffer(FIRST_BYTES));
  private used = HEADER_BYTES;

  /** Values that are not negative, each kept to within 1 part in 65,000 of the highest. */
  add(values: Float64Array, factor = 1): SeriesRef {
    let highest = 0;
    let hasGaps = false;
    for (let bin = 0; bin < values.length; bin++) {
      if (values[bin] > highest) highest = values[bin];
      else if (Number.isNaN(values[bin])) hasGaps = true;
    }
    if (highest === 0 && !hasGaps) return ALL_ZERO;
    // With a power of two as the step, whole numbers such as levels stay exact.
    const step = highest === 0 ? 1 : 2 ** Math.ceil(Math.log2(highest / HIGHEST_SAMPLE));
    const start = this.reserve(SCALE_BYTES + SAMPLE_BYTES * values.length);
    const { pool } = this;
    pool.setFloat32(start, step * factor, true);
    for (let bin = 0; bin < values.length; bin++) {
      const value = values[bin];
      pool.setUint16(start + SCALE_BYTES + SAMPLE_BYTES * bin, value >= 0 ? value / step + 0.5 : GAP, true);
    }
    return start;
  }

  addPoints(times: readonly Time[], values: readonly number[]): SeriesRef {
    const start = this.reserve(POINT_BYTES * times.length);
    const { pool } = this;
    for (let point = 0; point < times.length; point++) {
      pool.setFloat64(start + POINT_BYTES * point, toSeconds(times[point]), true);
      pool.setFloat32(start + POINT_BYTES * point + TIME_BYTES, values[point], true);
    }
    return start;
  }

  finish(json: string): Buffer {
    const start = this.reserve(Buffer.byteLength(json));
    const bytes = Buffer.from(this.pool.buffer, 0, this.used);
    bytes.writeUInt32LE(start);
    bytes.write(json, start);
    return bytes;
  }

  private reserve(length: number): number {
    if (this.used + length > this.pool.byteLength) {
      const larger = new Uint8Array(2 * (this.used + length));
      larger.set(new Uint8Array(this.pool.buffer, 0, this.used));
      this.pool = new DataView(larger.buffer);
    }
    this.used += length;
    return this.used - length;
  }
}
