import { bisectCenter, bisectLeft, bisectRight } from 'd3-array';

export interface Points {
  /** Ascending. */
  readonly x: ArrayLike<number>;
  /** NaN leaves a gap. */
  readonly y: ArrayLike<number>;
  /** Each point is the middle of a bin, and its value holds for all of that. */
  readonly isBinned?: boolean;
}

export interface Line extends Points {
  /** '' for a chart's only line, where the title says it all. */
  readonly label: string;
  /** A CSS colour; see `seriesColor`. */
  readonly color: string;
  /** The default is `line`. `area` is a filled line. */
  readonly style?: 'line' | 'steps' | 'points' | 'area';
  /** A dashed line to compare with. It is left off the plot where it would flatten the others. */
  readonly reference?: boolean;
  readonly dashed?: boolean;
  /** Which of the shapes marks each point. Without one, `points` are dots. */
  readonly shape?: number;
  /** Around `y`: error bars on a line with a shape, and otherwise a band. */
  readonly low?: ArrayLike<number>;
  readonly high?: ArrayLike<number>;
  /** Where the last step ends. */
  readonly until?: number;
  /** These two are for each point of a study's figure. */
  readonly covers?: readonly (string | undefined)[];
  readonly samples?: readonly (number | undefined)[];
}

export const SERIES_COLORS = 8;
export const REFERENCE_COLOR = 'var(--muted)';

export function seriesColor(index: number): string {
  return `var(--series-${(index % SERIES_COLORS) + 1})`;
}

/** What is drawn at `at`. A line runs straight between its points, and a lone point counts only within `reach`. */
export function valueAt({ x, y, style, until = Infinity, isBinned }: Line, at: number, reach: number): number {
  if (x.length === 0 || at > until) return NaN;
  const before = bisectRight(x, at) - 1;
  if (style === 'steps') return y[before] ?? NaN;
  const nearest = bisectCenter(x, at);
  if (isBinned) return y[nearest];
  const isBetween = style !== 'points' && before >= 0 && before < x.length - 1;
  const between = isBetween
    ? y[before] + ((y[before + 1] - y[before]) * (at - x[before])) / (x[before + 1] - x[before])
    : NaN;
  return Number.isNaN(between) && Math.abs(x[nearest] - at) <= reach ? y[nearest] : between;
}

/** The indexes of the points within a span, and of one more on each side. */
export function indexesWithin({ x }: Points, [from, to]: readonly [number, number]): number[] {
  const first = Math.max(0, bisectLeft(x, from) - 1);
  const end = Math.min(x.length, bisectRight(x, to) + 1);
  return Array.from({ length: end - first }, (_, offset) => first + offset);
}

/** Whether a tick between two whole numbers would mean nothing. */
export function countsThings({ style, y }: Line): boolean {
  return style === 'steps' && Array.from(y).every((value) => value % 1 === 0 || Number.isNaN(value));
}
