import type { ExpectationSummary } from '../../results/summary.ts';
import { estimate } from '../sweep/estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import type { SweepRun } from '../sweep/sweep-run.ts';
import type { Measure, Trial } from './trial.ts';
import { CORE_TRIALS } from './trials.ts';

export type Verdict = 'met' | 'marginal' | 'missed';

export interface Mark {
  readonly protocol: string;
  readonly verdict: Verdict;
  /** With its 95% interval, over the networks that have the figure. */
  readonly mean: number | null;
  readonly low?: number;
  readonly high?: number;
  /** On how many networks it holds. */
  readonly held: number;
  /** In the order of the seeds. Null for a run that lacks the figure, or that failed. */
  readonly values: readonly (number | null)[];
}

export interface Row extends Measure {
  readonly trial: string;
  readonly isCore: boolean;
  /** In the order of the ranking. */
  readonly marks: readonly Mark[];
}

export interface Standing {
  readonly protocol: string;
  /** Demands whose every measure is met. */
  readonly core: number;
  readonly further: number;
}

/** score.json. */
export interface Scoreboard {
  readonly version: 1;
  readonly command: string;
  /** False if a run failed, or is not done. */
  readonly complete: boolean;
  readonly seeds: readonly number[];
  readonly demands: Omit<Standing, 'protocol'>;
  /** The best first. */
  readonly ranking: readonly Standing[];
  readonly measures: readonly Row[];
}

/** Met only if it holds on every network, since a mean of 1 can be made of a tenth and of twice. */
export function markOf(measure: Measure, protocol: string, found: readonly (ExpectationSummary | undefined)[]): Mark {
  const { min = -Infinity, max = Infinity } = measure;
  // A network's bound is the measure's, times its buffer or its spare share.
  const values = found.map((one) =>
    one === undefined || one.value === null
      ? null
      : one.value * (one.max === undefined ? min / (one.min as number) : max / one.max),
  );
  const numbers = values.filter((value) => value !== null);
  const held = found.filter((one) => one?.holds).length;
  const { mean, low, high } = estimate(numbers);
  const isNear = mean >= min && mean <= max && 2 * held >= found.length;
  const verdict = held === found.length ? 'met' : isNear ? 'marginal' : 'missed';
  return { protocol, verdict, mean: numbers.length > 0 ? mean : null, low, high, held, values };
}

function demandsWhere(rows: readonly Row[], holds: (row: Row) => boolean): Omit<Standing, 'protocol'> {
  const met = [...groupBy(rows, ({ demand }) => demand).values()].filter((parts) => parts.every(holds));
  const core = met.filter(([{ isCore }]) => isCore).length;
  return { core, further: met.length - core };
}

export function tallyMarks(
  protocols: readonly string[],
  seeds: readonly number[],
  runsOf: ReadonlyMap<Trial, readonly SweepRun[]>,
): Pick<Scoreboard, 'demands' | 'ranking' | 'measures'> {
  const rows = [...runsOf].flatMap(([trial, runs]) =>
    trial.measures.map((measure, index): Row => {
      const found = (protocol: string, seed: number): ExpectationSummary | undefined => {
        const all = runs.find((run) => run.seed === seed && run.values.protocol === protocol)?.summary.expectations;
        const isUnserved = measure.needsService && all?.[trial.measures.length].holds === false;
        return all && (isUnserved && all[index].holds ? { ...all[index], holds: false, value: null } : all[index]);
      };
      const marks = protocols.map((protocol) =>
        markOf(
          measure,
          protocol,
          seeds.map((seed) => found(protocol, seed)),
        ),
      );
      return { ...measure, trial: trial.name, isCore: CORE_TRIALS.includes(trial), marks };
    }),
  );
  const standings = protocols.map((protocol, index) => ({
    index,
    held: rows.reduce((sum, { marks }) => sum + marks[index].held, 0),
    standing: { protocol, ...demandsWhere(rows, ({ marks }) => marks[index].verdict === 'met') },
  }));
  standings.sort(
    (a, b) => b.standing.core - a.standing.core || b.standing.further - a.standing.further || b.held - a.held,
  );
  return {
    demands: demandsWhere(rows, () => true),
    ranking: standings.map(({ standing }) => standing),
    measures: rows.map((row) => ({ ...row, marks: standings.map(({ index }) => row.marks[index]) })),
  };
}
