import type { SweepFolder } from './sweep-folder.ts';
import type { PlannedRun, SweepPlan } from './sweep-plan.ts';
import type { SweepRun } from './sweep-run.ts';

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
