import type { Summary } from '../../results/summary.ts';
import { type Estimate, estimate, mean } from './estimate.ts';
import { flattened } from './flattened.ts';
import { groupBy } from './group-by.ts';
import type { SweepState } from './sweep-state.ts';

/** One session in one combination, over the seeds. */
export interface SessionMeans {
  readonly values: Readonly<Record<string, string>>;
  /** Its place in the scenario. Its name may follow its protocol. */
  readonly index: number;
  readonly session: string;
  /** By their keys in summary.json. */
  readonly metrics: ReadonlyMap<string, Estimate>;
}

type Sample = readonly [metric: string, value: number];

const numbersIn = (data: object, prefix?: string): Sample[] =>
  flattened(data, prefix).filter((entry): entry is [string, number] => typeof entry[1] === 'number');

function combined<Result>(samples: readonly Sample[], combine: (values: number[]) => Result): [string, Result][] {
  return Array.from(
    groupBy(samples, ([metric]) => metric),
    ([metric, group]) => [metric, combine(group.map(([, value]) => value))],
  );
}

/** Receivers of one run are not independent, so a run gives one sample: their mean. */
function samplesOf({ sessions, receivers }: Summary, index: number): Sample[] {
  const { name, figures, ...own } = sessions[index];
  const members = receivers.filter(({ session }) => session === name);
  const numbers = members.flatMap(({ convergenceTime, ...rest }) => {
    // The mean convergence time leaves out those that never converged, so their share goes beside it.
    const converged = convergenceTime === undefined ? undefined : Number(convergenceTime !== null);
    return numbersIn({ ...rest, convergenceTime, converged });
  });
  return [...combined(numbers, mean), ...numbersIn(own), ...numbersIn(figures, 'session.figures.')];
}

export function sweepMeans(state: SweepState): SessionMeans[] {
  return [...groupBy(state.plan.runs, (run) => run.combination)].flatMap(([{ values }, runs]) => {
    const sessions: { session: string; samples: Sample[] }[] = [];
    for (const [, { summary }] of state.finished(runs)) {
      for (const [index, { name }] of summary.sessions.entries()) {
        (sessions[index] ??= { session: name, samples: [] }).samples.push(...samplesOf(summary, index));
      }
    }
    return sessions.map(({ session, samples }, index) => {
      return { values, index, session, metrics: new Map(combined(samples, estimate)) };
    });
  });
}
