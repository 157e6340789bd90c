import { bisectCenter, bisectRight } from 'd3-array';

export interface Points {
  /** Ascending. */
  readonly x: ArrayLike<number>;
  /** NaN leaves a gap. */
  readonly y: ArrayLike<number>;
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
  /** A band around `y`. */
  readonly low?: ArrayLike<number>;
  readonly high?: ArrayLike<number>;
  /** Where the last step ends. */
  readonly until?: number;
}

export const SERIES_COLORS = 8;
export const REFERENCE_COLOR = 'var(--muted)';

export function seriesColor(index: number): string {
  return `var(--series-${(index % SERIES_COLORS) + 1})`;
}

export function valueAt({ x, y, style, until = Infinity }: Points & Pick<Line, 'style' | 'until'>, at: number): number {
  if (x.length === 0 || at > until) return NaN;
  return y[style === 'steps' ? bisectRight(x, at) - 1 : bisectCenter(x, at)] ?? NaN;
}

/** The indexes of the points within a span, and of one more on each side. */
export function indexesWithin({ x }: Points, [from, to]: readonly [number, number]): number[] {
  const first = Math.max(0, bisectRight(x, from) - 1);
  const end = Math.min(x.length, bisectRight(x, to) + 1);
  return Array.from({ length: end - first }, (_, offset) => first + offset);
}

/** Whether a tick between two whole numbers would mean nothing. */
export function countsThings({ style, y }: Line): boolean {
  return style === 'steps' && Array.from(y).every((value) => value % 1 === 0 || Number.isNaN(value));
}
