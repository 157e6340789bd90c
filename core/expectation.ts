/** How the values of several receivers or links are judged: one by one, or by one figure of them all. */
export const AGGREGATES = ['each', 'mean', 'min', 'max', 'p95'] as const;

/** A condition as the summary repeats it, with its bounds in seconds, bits a second or fractions. */
export interface Condition {
  readonly receivers?: readonly string[];
  readonly session?: string;
  readonly link?: string;
  readonly cell?: string;
  /** A path within a row of the summary. */
  readonly figure: string;
  /** What the figure is divided by: another of the same row, or the mean of the same over a session's receivers. */
  readonly relativeTo?: string | { readonly session: string };
  /** `bps`, `s`, `fraction`, `dB` or ''. */
  readonly unit: string;
  readonly over: (typeof AGGREGATES)[number];
  readonly min?: number;
  readonly max?: number;
}

export interface ExpectationSpec {
  readonly condition: Condition;
  /** The list of the summary that it is about. */
  readonly rows: 'receivers' | 'sessions' | 'links' | 'cells';
  /** Of the hosts, or else of the rows themselves. */
  readonly ids: readonly number[];
  /** The sessions whose receivers count. */
  readonly sessions: readonly number[];
}

/** How far a value is beyond a condition's bounds; negative within them. One that is lacking is furthest of all. */
export function excessOver({ min = -Infinity, max = Infinity }: Condition, value: number | null): number {
  return value === null ? Infinity : Math.max(min - value, value - max);
}
