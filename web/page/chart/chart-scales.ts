import { scaleLinear } from 'd3-scale';
import { ORDINAL_UNITS } from '../format.ts';
import { PLOT_MARGIN, yTickCount } from './axes.tsx';
import type { Scale } from './line-mark.tsx';
import { indexesWithin, type Line } from './line.ts';

/** A reference line may stretch the y axis to this many times the data's height. */
const REFERENCE_REACH = 3;
/** Likewise a peak in the warm-up, beside what was measured after it. Zooming in shows all of it. */
const WARM_UP_REACH = 1.5;
export const EMPTY_HEIGHTS: Readonly<Record<string, number>> = { fraction: 0.01, bps: 1000, s: 0.001 };

export function timeScale(domain: readonly [number, number], width: number): Scale {
  return scaleLinear(domain, [PLOT_MARGIN.left, Math.max(PLOT_MARGIN.left + 1, width - PLOT_MARGIN.right)]);
}

function extent(lines: readonly Line[], from: number, to: number): [number, number] {
  let [lowest, highest] = [0, 0];
  for (const line of lines) {
    for (const index of indexesWithin(line, [from, to])) {
      // Comparisons with NaN are false, which skips the gaps.
      for (const value of [line.y[index], line.low?.[index] ?? 0, line.high?.[index] ?? 0]) {
        if (value < lowest) lowest = value;
        if (value > highest) highest = value;
      }
    }
  }
  return [lowest, highest];
}

/** It always includes 0, so that heights can be compared. */
export function yScale(unit: string, lines: readonly Line[], x: Scale, bottom: number, warmup: number): Scale {
  const [from, to] = x.domain();
  const data = lines.filter(({ reference }) => !reference);
  const [lowest, peak] = extent(data, from, to);
  const measured = from < warmup && warmup < to && !ORDINAL_UNITS.has(unit) ? extent(data, warmup, to)[1] : 0;
  const highest = Math.min(peak, WARM_UP_REACH * measured || peak);
  const references = lines.filter(({ reference }) => reference).map((line) => extent([line], from, to)[1]);
  const inReach = (top: number): boolean =>
    highest === 0 || ORDINAL_UNITS.has(unit) || top <= REFERENCE_REACH * highest;
  const top = Math.max(highest, ...references.filter(inReach)) || (EMPTY_HEIGHTS[unit] ?? 1);
  const scale = scaleLinear([lowest, top], [bottom, PLOT_MARGIN.top]);
  return ORDINAL_UNITS.has(unit) ? scale : scale.nice(yTickCount(bottom - PLOT_MARGIN.top));
}
