// From a sweep's runs to the numbers of a claim and the lines of a figure.
import type { ReceiverSummary } from '../../../results/summary.ts';
import type { Line } from '../../../web/sweep/figure.ts';
import type { HostSeries } from '../../run/run-series.ts';
import { estimate } from '../../sweep/estimate.ts';
import { groupBy } from '../../sweep/group-by.ts';
import { readQuantity } from '../../sweep/read-quantity.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';

/** The value that a run has for something varied, as a number. */
export function valueOf(run: SweepRun, varied: string): number {
  const quantity = readQuantity(run.values[varied] ?? '');
  if (!quantity) throw new RangeError(`the sweep gives no number for ${varied}`);
  return quantity.value;
}

/** The runs that have these values. There is at least one. */
export function where(runs: readonly SweepRun[], values: Readonly<Record<string, string>>): SweepRun[] {
  const found = runs.filter((run) => Object.entries(values).every(([varied, value]) => run.values[varied] === value));
  if (found.length === 0) throw new RangeError(`the sweep has no run with ${JSON.stringify(values)}`);
  return found;
}

/** A session's receivers, or all. There is at least one. */
export function receiversOf(run: SweepRun, session?: string): ReceiverSummary[] {
  const found = run.summary.receivers.filter((receiver) => session === undefined || receiver.session === session);
  if (found.length === 0) throw new RangeError(`the run has no receiver in session ${session}`);
  return found;
}

export function seriesOf(run: SweepRun, host: string, name: string, line = ''): HostSeries {
  const found = run.series.find((series) => series.host === host && series.name === name && series.line === line);
  if (!found) throw new RangeError(`the run has no series ${name} for ${host}`);
  return found;
}

/** For each value of `varied`, the mean of `measure` over its runs, with the interval. Give it one run for each seed. */
export function meanLine(
  label: string,
  runs: readonly SweepRun[],
  varied: string,
  measure: (run: SweepRun) => number,
): Line {
  const groups = [...groupBy(runs, (run) => run.values[varied])];
  const numeric = groups.every(([value]) => readQuantity(value) !== undefined);
  const points = groups.map(([value, group]) => {
    const { mean, low, high } = estimate(group.map(measure).filter(Number.isFinite));
    return { x: numeric ? valueOf(group[0], varied) : value, y: mean, low, high };
  });
  return { label, points };
}

export function timeLine(label: string, { times, values }: HostSeries, style: Line['style'] = 'steps'): Line {
  return { label, style, points: times.map((x, index) => ({ x, y: values[index] })) };
}
