import { describeProblem, type Problem, RunError } from '../core/errors.ts';
import { withCommas } from '../core/units.ts';
import { runSweeps } from '../experiments/sweep/run-sweeps.ts';
import { describeRun, type PlannedRun } from '../experiments/sweep/sweep-plan.ts';
import type { SweepState } from '../experiments/sweep/sweep-state.ts';
import { say } from './messages.ts';
import { showProgress } from './progress-bar.ts';

/** Without a terminal, progress is a line this often. */
const LINE_MILLISECONDS = 10_000;
const MOST_FAILURES_SHOWN = 10;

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
  say(`${withCommas(all)} ${all === 1 ? 'run' : 'runs'} in ${folder}${resumed}`);

  const began = performance.now();
  let [made, failed, lastLine, current] = [0, 0, began, ''];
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
  const said = new Set<string>();
  const interject = (line: string): void => {
    if (said.has(line)) return;
    said.add(line);
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    say(line);
  };
  const onRun = ({ plan, failures }: SweepState, run: PlannedRun, warnings: readonly Problem[]): void => {
    made++;
    current = plan.sweep.name;
    if (failures.has(run) && ++failed <= MOST_FAILURES_SHOWN) {
      interject(`${current}: ${describeRun(run)} failed: ${failures.get(run)}`);
    }
    for (const warning of warnings) interject(`warning: ${current}: ${describeProblem(warning)}`);
    if (process.stderr.isTTY || performance.now() - lastLine < LINE_MILLISECONDS) return;
    lastLine = performance.now();
    say(text());
  };

  const interruption = new AbortController();
  const stop = (): void => interruption.abort();
  process.once('SIGINT', stop).once('SIGTERM', stop);
  const wipeProgress = showProgress(() => ({ fraction: (all - toDo + made) / all, text: text() }));
  try {
    await runSweeps(states, { jobs, signal: interruption.signal, onRun });
  } finally {
    wipeProgress();
    process.off('SIGINT', stop).off('SIGTERM', stop);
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
