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
  readonly rows: 'receivers' | 'flows' | 'sessions' | 'links' | 'cells';
  /** Of the links or the cells, or else of the sessions. */
  readonly ids: readonly number[];
  /** The receivers that it names; otherwise it is about them all. */
  readonly hosts: readonly number[] | undefined;
  /** Which way the figure is worse: neither if it is not about quality, and both if its protocol does not say. */
  readonly worse: readonly ('higher' | 'lower')[];
}

/** How far a value is beyond a condition's bounds; negative within them. One that is lacking is furthest of all. */
export function excessOver({ min = -Infinity, max = Infinity }: Condition, value: number | null): number {
  return value === null ? Infinity : Math.max(min - value, value - max);
}
