import { percentile } from '../../../results/outcome.ts';
import type { SeriesRef } from '../../data/page-data.ts';
import type { Line } from '../../chart/line.ts';
import type { Run } from './run.ts';

export function median(values: readonly number[]): number {
  return percentile(Float64Array.from(values).sort(), 0.5) ?? NaN;
}

/** The median of several series in each bin, and the band from their 10th percentile to `top`. */
export function spread(
  { series: pool }: Run,
  series: readonly SeriesRef[],
  top = 0.9,
): Pick<Line, 'x' | 'y' | 'low' | 'high' | 'isBinned'> {
  if (series.length === 1) return pool.points(series[0]);
  const x = pool.middles;
  const [low, y, high] = [x.slice(), x.slice(), x.slice()];
  const column = new Float32Array(series.length);
  x.forEach((time, bin) => {
    let count = 0;
    for (const one of series) if (!Number.isNaN((column[count] = pool.at(one, time)))) count++;
    // Floats that are not negative sort as their bits do, and whole numbers sort faster.
    new Uint32Array(column.buffer, 0, count).sort();
    const sorted = column.subarray(0, count);
    [low[bin], y[bin], high[bin]] = [0.1, 0.5, top].map((share) => percentile(sorted, share) ?? NaN);
  });
  return { x, y, low, high, isBinned: true };
}
