import type { Summary } from '../../results/summary.ts';
import type { HostSeries } from '../run/run-series.ts';
import type { SessionCurves } from './session-curves.ts';

/** One finished run of a sweep. */
export interface SweepRun {
  /** For each thing varied, its value as the sweep spells it, or the name of its case. */
  readonly values: Readonly<Record<string, string>>;
  /** As in runs.csv. */
  readonly number: number;
  readonly seed: number;
  readonly summary: Summary;
  /** Empty unless the sweep file says `series: true`. */
  readonly series: readonly HostSeries[];
  /** For the report's charts. */
  readonly curves: readonly SessionCurves[];
}
