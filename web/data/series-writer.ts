import type { SeriesRef } from './page-data.ts';
import { ALL_ZERO, GAP, SAMPLE_BYTES, SCALE_BYTES } from './series-format.ts';

const HIGHEST_SAMPLE = GAP - 1;

/** Packs series of values that are not negative, each to within 1 part in 65,000 of its highest. */
export class SeriesWriter {
  private pool = new DataView(new ArrayBuffer(1 << 20));
  private used = 0;

  get bytes(): Uint8Array {
    return new Uint8Array(this.pool.buffer, 0, this.used);
  }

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

  private reserve(length: number): number {
    if (this.used + length > this.pool.byteLength) {
      const larger = new Uint8Array(2 * (this.used + length));
      larger.set(this.bytes);
      this.pool = new DataView(larger.buffer);
    }
    this.used += length;
    return this.used - length;
  }
}
