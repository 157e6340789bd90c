import type { SweepFolder } from './sweep-folder.ts';
import type { Job, Reply } from './sweep-job.ts';
import type { PlannedRun, SweepPlan } from './sweep-plan.ts';
import type { SweepRun } from './sweep-run.ts';
import { runJobs } from './worker-pool.ts';

/** A sweep in its folder, and how far it has got. */
export class SweepState {
  /** Why each run failed. They are tried again when the sweep resumes. */
  readonly failures = new Map<PlannedRun, string>();
  readonly pending: Set<PlannedRun>;

  constructor(
    readonly plan: SweepPlan,
    readonly folder: SweepFolder,
  ) {
    this.pending = new Set(plan.runs.filter((run) => folder.read(run) === undefined));
  }

  get doneCount(): number {
    return this.plan.runs.length - this.pending.size - this.failures.size;
  }

  /** From the disk, one at a time, in the plan's order. */
  *finished(runs: readonly PlannedRun[] = this.plan.runs): Generator<[PlannedRun, SweepRun]> {
    for (const planned of runs) {
      const run = this.folder.read(planned);
      if (run) yield [planned, run];
    }
  }
}

export interface SweepControls {
  readonly jobs: number;
  readonly signal?: AbortSignal;
  onRun?(state: SweepState, run: PlannedRun): void;
}

function jobOf([{ plan }, { combination, seed }]: [SweepState, PlannedRun]): Job {
  const { resolved, files } = combination.bundle;
  const plugins = { files: plan.plugins.files, digest: plan.plugins.digest };
  return { bundle: { resolved: { ...resolved, seed }, files }, plugins, series: plan.sweep.series };
}

/** Makes the runs that are pending. A sweep goes seed by seed, so one that is cut short covers every combination. */
export async function runSweeps(states: readonly SweepState[], controls: SweepControls): Promise<void> {
  const tasks = states.flatMap((state) =>
    [...state.pending].sort((a, b) => a.seed - b.seed).map((run): [SweepState, PlannedRun] => [state, run]),
  );
  const onReply = ([state, run]: [SweepState, PlannedRun], reply: Reply): void => {
    if ('failure' in reply) state.failures.set(run, reply.failure);
    else state.folder.save(run, reply);
    state.pending.delete(run);
    controls.onRun?.(state, run);
  };
  await runJobs(tasks, jobOf, onReply, controls);
}
