import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale';
import { displayUnit, ORDINAL_UNITS } from '../display-unit.ts';
import type { Axis, Chart, Range } from './chart.ts';
import { indexesWithin, type Line } from './line.ts';

export type Scale = ScaleContinuousNumeric<number, number>;
export type Extent = readonly [least: number, most: number];

export interface Tick {
  readonly value: number;
  readonly text: string;
}

/** A reference line may stretch the y axis to this many times the data's height. */
const REFERENCE_REACH = 3;
/** Likewise a peak in the warm-up, beside what was measured after it. Zooming in shows all of it. */
const WARM_UP_REACH = 1.5;
const EMPTY_HEIGHTS: Readonly<Record<string, number>> = { fraction: 0.01, bps: 1000, s: 0.001 };
/** The room beyond the data at each end of a logarithmic axis, as a ratio. */
const LOG_MARGIN = 1.25;

const plain = new Intl.NumberFormat('en', { maximumSignificantDigits: 7 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** A logarithmic axis has no place for 0 or less. */
function extentOf(values: Iterable<number>, { log }: Axis): Extent {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value) || (log && value <= 0)) continue;
    [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}

export const xExtent = ({ x }: Chart, lines: readonly Line[]): Extent =>
  extentOf(
    lines.flatMap((line) => (x.log ? Array.from(line.x) : [line.x[0], line.x[line.x.length - 1]])),
    x,
  );

export function yExtent(
  { y: axis, bounds = [], spans = [] }: Chart,
  lines: readonly Line[],
  [from, to]: Extent,
): Extent {
  function* heights(some: readonly Line[], start: number): Iterable<number> {
    for (const line of some) {
      for (const index of indexesWithin(line, [start, to])) {
        yield line.y[index];
        yield line.high?.[index] ?? NaN;
        // An interval may reach below zero where no value can.
        if (line.y[index] < 0) yield line.low?.[index] ?? NaN;
      }
    }
  }
  const isOrdinal = ORDINAL_UNITS.has(axis.unit ?? '');
  const data = lines.filter(({ reference }) => !reference);
  const [lowest, peak] = extentOf(heights(data, from), axis);
  const warmup = spans.find(({ kind }) => kind === 'warm-up')?.to ?? 0;
  const measured = from < warmup && warmup < to && !isOrdinal ? extentOf(heights(data, warmup), axis)[1] : 0;
  const highest = measured > 0 ? Math.min(peak, WARM_UP_REACH * measured) : peak;
  const references = lines
    .filter(({ reference }) => reference)
    .map((line) => extentOf(heights([line], from), axis)[1])
    .filter((top) => !(highest > 0) || isOrdinal || top <= REFERENCE_REACH * highest);
  return extentOf([lowest, highest, ...references, ...bounds.map(({ value }) => value)], axis);
}

/** A linear scale includes 0, so that lengths can be compared. The ends that the reader chose win, if they make sense. */
export function scaleFor({ unit = '', log }: Axis, [least, most]: Extent, ticks: number, chosen: Range = []): Scale {
  const isLog = log === true && least <= most;
  const empty = least < 0 ? 0 : Object.hasOwn(EMPTY_HEIGHTS, unit) ? EMPTY_HEIGHTS[unit] : 1;
  const scale = isLog
    ? scaleLog([least / LOG_MARGIN, most * LOG_MARGIN], [0, 1])
    : scaleLinear([Math.min(0, least), most > 0 ? most : empty], [0, 1]);
  if (!isLog && !ORDINAL_UNITS.has(unit)) scale.nice(ticks);
  const [from, to] = scale.domain().map((end, index) => chosen[index] ?? end);
  return from < to && (!isLog || from > 0) ? scale.domain([from, to]) : scale;
}

/** The multiple of its unit in which an axis is read. */
export const unitOf = (scale: Scale, unit = ''): ReturnType<typeof displayUnit> =>
  displayUnit(unit, Math.max(...scale.domain().map(Math.abs)));

export const isLogarithmic = (scale: Scale): boolean => 'base' in scale;

/** About `count` of them. Those of a logarithmic axis may span several units, so each always names its own. */
export function ticksOf(scale: Scale, unit = '', count: number, withUnit: boolean): Tick[] {
  const isLog = isLogarithmic(scale);
  const [least, most] = scale.domain();
  // With fewer than its decades, a logarithmic axis would skip some.
  const wanted = isLog ? Math.max(count, Math.min(2 * count, Math.ceil(Math.log10(most / least)) + 1)) : count;
  const isLabelled = scale.tickFormat(wanted);
  const values = scale.ticks(wanted).filter((value) => !isLog || isLabelled(value) !== '');
  return values.map((value) => {
    const { size, label } = isLog ? displayUnit(unit, value) : unitOf(scale, unit);
    const number = (Math.abs(value / size) >= 1e4 ? compact : plain).format(value / size);
    const suffix = label === '' || ORDINAL_UNITS.has(unit) ? '' : unit === 'fraction' ? label : ` ${label}`;
    return { value, text: withUnit || isLog ? number + suffix : number };
  });
}
