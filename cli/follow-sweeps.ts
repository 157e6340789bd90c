import { describeProblem, type Problem, RunError } from '../core/errors.ts';
import { withCommas } from '../core/units.ts';
import { runSweeps } from '../experiments/sweep/run-sweeps.ts';
import { describeRun, type PlannedRun } from '../experiments/sweep/sweep-plan.ts';
import type { SweepState } from '../experiments/sweep/sweep-state.ts';
import { Interruption } from './interruption.ts';
import { say } from './messages.ts';
import { progress } from './progress.ts';

const MOST_FAILURES_SHOWN = 10;
const MOST_WARNINGS_SHOWN = 20;

const total = (states: readonly SweepState[], count: (state: SweepState) => number): number =>
  states.reduce((sum, state) => sum + count(state), 0);

function timeText(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** Makes the pending runs, with progress on standard error, until they are done or Ctrl-C comes. */
export async function followSweeps(states: readonly SweepState[], folder: string, jobs: number): Promise<void> {
  const all = total(states, ({ plan }) => plan.runs.length);
  const toDo = total(states, ({ pending }) => pending.size);
  const resumed = toDo < all ? `, of which ${withCommas(all - toDo)} were done before` : '';
  const interruption = new Interruption();
  say(`${withCommas(all)} ${all === 1 ? 'run' : 'runs'} in ${folder}${resumed}`);

  const began = performance.now();
  let [made, failed, current] = [0, 0, ''];
  const text = (): string => {
    const secondsLeft = ((performance.now() - began) / 1000 / made) * (toDo - made);
    // The runs of different sweeps are too unlike for a forecast.
    const outlook = states.length > 1 ? current : made > 0 && `about ${timeText(secondsLeft)} left`;
    const parts = [
      `${withCommas(all - toDo + made)} of ${withCommas(all)} runs`,
      failed > 0 && `${failed} failed`,
      outlook,
    ];
    return parts.filter(Boolean).join(', ');
  };
  const warned = new Set<string>();
  const onRun = ({ plan, failures }: SweepState, run: PlannedRun, warnings: readonly Problem[]): void => {
    made++;
    current = plan.sweep.name;
    if (failures.has(run) && ++failed <= MOST_FAILURES_SHOWN) {
      say(`${current}: ${describeRun(run)} failed: ${failures.get(run)}`);
    }
    for (const line of warnings.map((warning) => `warning: ${current}: ${describeProblem(warning)}`)) {
      if (warned.has(line) || warned.size > MOST_WARNINGS_SHOWN) continue;
      if (warned.add(line).size > MOST_WARNINGS_SHOWN) say('warning: further warnings are not shown');
      else say(`${line}; first in ${describeRun(run)}`);
    }
  };

  progress.show(() => ({ fraction: (all - toDo + made) / all, text: text() }));
  try {
    await runSweeps(states, { jobs, signal: interruption.signal, onRun });
  } finally {
    progress.end();
    // The runs are saved, and the tables can be made from them again.
    await interruption.release();
  }
}

/** For after the results are written. */
export function failIfUnfinished(states: readonly SweepState[]): void {
  const all = withCommas(total(states, ({ plan }) => plan.runs.length));
  const pending = total(states, (state) => state.pending.size);
  const failed = total(states, ({ failures }) => failures.size);
  if (pending > 0) {
    throw new RunError(
      `stopped with ${withCommas(pending)} of ${all} runs to go; the same command, without --force, resumes`,
    );
  }
  if (failed > 0)
    throw new RunError(`${withCommas(failed)} of ${all} runs failed; failures.csv lists them, and the others are kept`);
}
