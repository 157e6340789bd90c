// A chart as a study writes it: point by point, and as plain data.
import type { Axis, Chart } from './chart.ts';
import { type Line as ChartLine, seriesColor } from './line.ts';

export type { Axis };

export interface Point {
  /** Text makes the axis one of categories. */
  readonly x: number | string;
  /** NaN leaves a gap. */
  readonly y: number;
  /** The ends of an error bar, or on a line without marks of a band. */
  readonly low?: number;
  readonly high?: number;
  /** Only for a mean that leaves some out: those that it covers. Its mark is hollow. */
  readonly covers?: string;
  /** The runs behind it, as an index into the study's `samples`. */
  readonly sample?: number;
}

export interface Line {
  readonly label: string;
  /** The default, `marks`, is a line with a mark at each point. `dashed` suits a model or a paper's values. */
  readonly style?: 'marks' | 'line' | 'steps' | 'points' | 'dashed';
  readonly points: readonly Point[];
  /** For all its points. */
  readonly sample?: number;
}

export interface Figure extends Omit<Chart, 'lines' | 'categories'> {
  readonly lines: readonly Line[];
}

const HOLLOW = 'A hollow mark is a mean that leaves out some receivers or seeds.';
/** More rows than this make a list, not a picture. */
const MOST_CATEGORIES = 60;

export function chartOf(figure: Figure): Chart {
  const all = figure.lines.flatMap(({ points }) => points);
  const names = all.some(({ x }) => typeof x === 'string') ? [...new Set(all.map(({ x }) => String(x)))] : undefined;
  const categories = names?.slice(0, MOST_CATEGORIES);
  // JSON has turned each NaN into null.
  const placeOf = ({ x }: Point): number => (categories ? categories.indexOf(String(x)) : Number(x ?? NaN));
  const lines = figure.lines.map(({ label, style: given, points, sample }, index): ChartLine => {
    // Categories have no order for a line to follow.
    const style = categories ? 'points' : (given ?? 'marks');
    const drawn = points
      .filter((point) => (categories ? placeOf(point) >= 0 : Number.isFinite(placeOf(point))))
      .sort((a, b) => placeOf(a) - placeOf(b));
    const column = (key: 'y' | 'low' | 'high'): number[] => drawn.map((point) => point[key] ?? point.y ?? NaN);
    return {
      label,
      color: seriesColor(index),
      style: style === 'steps' || style === 'points' ? style : 'line',
      dashed: style === 'dashed',
      shape: style === 'marks' || style === 'points' ? index : undefined,
      x: drawn.map(placeOf),
      y: column('y'),
      ...(drawn.some(({ high }) => typeof high === 'number') && { low: column('low'), high: column('high') }),
      covers: drawn.map(({ covers }) => covers),
      samples: drawn.map((point) => point.sample ?? sample),
    };
  });
  const caption = [
    figure.caption,
    all.some(({ covers }) => covers !== undefined) && HOLLOW,
    names && names.length > MOST_CATEGORIES && `It has the first ${MOST_CATEGORIES} of ${names.length} rows.`,
  ];
  return { ...figure, categories, lines, caption: caption.filter(Boolean).join(' ') || undefined };
}
