import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { type Cell, csvRow } from '../../results/csv.ts';
import type { ReceiverSummary, Summary } from '../../results/summary.ts';
import { conditionText } from '../../web/expectation-text.ts';
import { flattened } from './flattened.ts';
import { readQuantity } from './read-quantity.ts';
import type { Verdicts } from './sweep-expectations.ts';
import type { SessionMeans } from './sweep-means.ts';
import type { PlannedRun } from './sweep-plan.ts';
import type { SweepState } from './sweep-state.ts';

/** In every runs.csv, whether or not a protocol fills them. */
const STANDING_COLUMNS = `session protocol host sender packets lost lossRate throughput meanDelay
  worstLoss.1 worstLoss.10 worstLoss.100 level finalLevel bestLevel convergenceTime fairnessIndex residualLoss psnr`.split(
  /\s+/,
);

/** These come first in links.csv, and keep their order. */
const FIRST_LINK_COLUMNS =
  `from to name offered delivered queueDrops channelLosses downDrops marked utilization meanQueue
  queueDelay.mean queueDelay.p50 queueDelay.p95 queueDelay.p99 queueDelay.max`.split(/\s+/);
const LINK_COLUMNS = [...new Set([...FIRST_LINK_COLUMNS, ...SUMMARY_FIGURES.links.map(({ name }) => name)])];

function receiverCells({ sessions }: Summary, receiver: ReceiverSummary): Map<string, Cell> {
  const protocol = sessions.find(({ name }) => name === receiver.session)?.protocol;
  return new Map([['protocol', protocol], ...flattened(receiver)]);
}

const variedNames = ({ plan }: SweepState): string[] => plan.sweep.vary.map(({ name }) => name);

/** Something varied keeps its name, unless a table has a column of that name. */
function heading(state: SweepState, before: readonly string[], after: readonly string[], withNumbers = true): string {
  const taken = new Set([...before, ...after]);
  return csvRow([
    ...before,
    ...variedNames(state).map((name) => (taken.has(name) ? `vary.${name}` : name)),
    ...after,
    ...(withNumbers ? withUnits(state) : []).map((name) => `${name}.value`),
  ]);
}

const unitsKnown = new WeakMap<SweepState, string[]>();

/** What is varied over quantities such as `10ms`. Each has a last column with the number in base units. */
function withUnits(state: SweepState): string[] {
  if (!unitsKnown.has(state)) {
    const spelt = state.plan.sweep.vary.filter(
      ({ cases }) =>
        cases.every(({ label }) => readQuantity(label)) && cases.some(({ label }) => readQuantity(label)?.unit),
    );
    unitsKnown.set(
      state,
      spelt.map(({ name }) => name),
    );
  }
  return unitsKnown.get(state) as string[];
}

const numbersOf = (state: SweepState, values: Readonly<Record<string, string>>): Cell[] =>
  withUnits(state).map((name) => readQuantity(values[name])?.value);

const valuesOf = (state: SweepState, values: Readonly<Record<string, string>>): Cell[] =>
  // As a number, a negative value needs no guard against being read as a formula.
  variedNames(state).map((name) =>
    String(Number(values[name])) === values[name] ? Number(values[name]) : values[name],
  );

const identity = (state: SweepState, { number, combination, seed }: PlannedRun): Cell[] => [
  number,
  ...valuesOf(state, combination.values),
  seed,
];

/** A row for each run and receiver. */
export function* runsCsv(state: SweepState): Iterable<string> {
  const found = new Set(STANDING_COLUMNS);
  for (const [, { summary }] of state.finished()) {
    for (const receiver of summary.receivers) for (const [column] of flattened(receiver)) found.add(column);
  }
  const columns = [...found];
  yield heading(state, ['run'], ['seed', ...columns, 'digest']);
  for (const [planned, { summary }] of state.finished()) {
    for (const receiver of summary.receivers) {
      const cells = receiverCells(summary, receiver);
      yield csvRow([
        ...identity(state, planned),
        ...columns.map((column) => cells.get(column)),
        summary.digest,
        ...numbersOf(state, planned.combination.values),
      ]);
    }
  }
}

/** A row for each run and direction that carried packets. */
export function* linksCsv(state: SweepState): Iterable<string> {
  yield heading(state, ['run'], ['seed', ...LINK_COLUMNS]);
  for (const [planned, { summary }] of state.finished()) {
    for (const link of summary.links.filter(({ offered }) => offered > 0)) {
      const cells = new Map(flattened(link));
      yield csvRow([
        ...identity(state, planned),
        ...LINK_COLUMNS.map((column) => cells.get(column)),
        ...numbersOf(state, planned.combination.values),
      ]);
    }
  }
}

/** means.csv has the sessions' rows, and groups.csv those of their host groups. */
export function* meansCsv(state: SweepState, means: readonly SessionMeans[], byGroup: boolean): Iterable<string> {
  const figures = ['metric', 'seeds', 'mean', 'low', 'high', 'seedsLeftOut', 'counted', 'leftOut'];
  yield heading(state, [], ['session', ...(byGroup ? ['group'] : []), ...figures]);
  for (const { values, session, group, metrics } of means) {
    if (byGroup !== (group !== undefined)) continue;
    const [labels, numbers] = [
      [...valuesOf(state, values), session, ...(byGroup ? [group] : [])],
      numbersOf(state, values),
    ];
    for (const [metric, { samples, mean, low, high, seedsLeftOut, counted, leftOut }] of metrics) {
      yield csvRow([...labels, metric, samples, mean, low, high, seedsLeftOut, counted, leftOut, ...numbers]);
    }
  }
}

export function* expectationsCsv(state: SweepState, verdicts: Verdicts): Iterable<string> {
  yield heading(state, ['run'], ['seed', 'expectation', 'holds', 'value', 'worst']);
  for (const [run, one] of verdicts) {
    const verdict = [conditionText(one), one.holds, one.value, one.worst?.name];
    yield csvRow([...identity(state, run), ...verdict, ...numbersOf(state, run.combination.values)]);
  }
}

export function* seriesCsv(state: SweepState): Iterable<string> {
  yield heading(state, ['run'], ['seed', 'session', 'host', 'series', 'line', 'time', 'value'], false);
  for (const [planned, { series }] of state.finished()) {
    for (const { session, host, name, line, times, values } of series) {
      const labels = csvRow([...identity(state, planned), session, host, name, line]).slice(0, -1);
      yield times.map((time, index) => `${labels},${csvRow([time, values[index]])}`).join('');
    }
  }
}

export function* failuresCsv(state: SweepState): Iterable<string> {
  yield heading(state, ['run'], ['seed', 'error'], false);
  for (const run of state.plan.runs) {
    if (state.failures.has(run)) yield csvRow([...identity(state, run), state.failures.get(run)]);
  }
}
