import type { Problem } from '../../core/errors.ts';
import type { Job, Reply } from './sweep-job.ts';
import type { PlannedRun } from './sweep-plan.ts';
import type { SweepState } from './sweep-state.ts';
import { runJobs } from './worker-pool.ts';

interface SweepControls {
  readonly jobs: number;
  readonly signal: AbortSignal;
  onRun(state: SweepState, run: PlannedRun, warnings: readonly Problem[]): void;
}

type Task = [SweepState, PlannedRun];

function jobOf([{ plan }, { combination, seed }]: Task): Job {
  const { resolved, files } = combination.bundle;
  const plugins = { files: plan.plugins.files, digest: plan.plugins.digest };
  return { bundle: { resolved: { ...resolved, seed }, files }, plugins, series: plan.sweep.series };
}

/** Makes the runs that are pending. A sweep goes seed by seed, so one that is cut short covers every combination. */
export async function runSweeps(states: readonly SweepState[], controls: SweepControls): Promise<void> {
  const tasks = states.flatMap((state) =>
    [...state.pending].sort((a, b) => a.seed - b.seed).map((run): Task => [state, run]),
  );
  const onReply = ([state, run]: Task, reply: Reply): void => {
    if ('failure' in reply) state.failures.set(run, reply.failure);
    else state.folder.save(run, reply.data, reply.pluginData);
    state.pending.delete(run);
    controls.onRun(state, run, 'failure' in reply ? [] : reply.warnings);
  };
  await runJobs(tasks, jobOf, onReply, controls);
}
