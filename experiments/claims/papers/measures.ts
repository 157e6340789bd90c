// From a sweep's runs to the numbers of a claim and the lines of a figure.
import type { ReceiverSummary } from '../../../results/summary.ts';
import type { Line } from '../../../web/chart/figure.ts';
import type { HostSeries } from '../../run/run-series.ts';
import { estimate, mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../../core/group-by.ts';
import { readQuantity } from '../../sweep/read-quantity.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, MeasuredPoint, Range } from '../paper.ts';

export type Runs = readonly SweepRun[];

/** How a paper's "about" is read. */
export const withinAQuarter = (value: number): Range => ({ min: 0.75 * value, max: 1.25 * value });

/** NaN for a figure that the run lacks. `Number` would make 0 of null, and 0 meets every upper bound. */
export const numberOf = (figure: unknown): number => (typeof figure === 'number' ? figure : NaN);

export const shareOf = <Item>(items: readonly Item[], holds: (item: Item) => boolean): number =>
  mean(items.map((item) => Number(holds(item))));

export function casesOf<Item>(
  items: readonly Item[],
  name: (item: Item) => string,
  measure: (item: Item) => number,
): Cases {
  return Object.fromEntries(items.map((item) => [name(item), measure(item)]));
}

/** A case for each value of something varied, named by that value and `noun`. */
export function casesBy(runs: Runs, varied: string, noun: string, measure: (runs: Runs) => number): Cases {
  const groups = [...groupBy(runs, (run) => run.values[varied])];
  return casesOf(
    groups,
    ([value]) => `${value} ${noun}`,
    ([, group]) => measure(group),
  );
}

/** The value of a step series at a time. */
export const valueAt = ({ times, values }: HostSeries, time: number): number =>
  numberOf(values[times.findLastIndex((changedAt) => changedAt <= time)]);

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

/**
 * For each value of `varied`, the mean of `measure` over its runs, with the interval. Give it one run for each seed.
 * A point for which a seed has no number is not drawn.
 */
export function meanLine(
  label: string,
  runs: readonly SweepRun[],
  varied: string,
  measure: (run: SweepRun) => number,
): Line {
  const groups = [...groupBy(runs, (run) => run.values[varied])];
  const numeric = groups.every(([value]) => readQuantity(value) !== undefined);
  const points = groups.map(([value, group]): MeasuredPoint => {
    const measured = group.map((run) => ({ sweep: run.values.sweep, number: run.number, value: measure(run) }));
    const { mean, low, high } = estimate(measured.map(({ value }) => value));
    return { x: numeric ? valueOf(group[0], varied) : value, y: mean, low, high, runs: measured };
  });
  return { label, points };
}

export function timeLine(label: string, { times, values }: HostSeries, style: Line['style'] = 'steps'): Line {
  return { label, style, points: times.map((x, index) => ({ x, y: values[index] })) };
}
