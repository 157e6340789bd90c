import { withCommas } from '../../core/units.ts';
import type { OnPhase } from '../run/run-progress.ts';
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
    private readonly onPhase: OnPhase = () => {},
  ) {
    const hasFile = folder.listRuns();
    this.pending = new Set(plan.runs.filter((run) => !hasFile(run) || this.read(run, 'resuming') === undefined));
  }

  get doneCount(): number {
    return this.plan.runs.length - this.pending.size - this.failures.size;
  }

  /** From the disk, one at a time, in the plan's order. */
  *finished(runs: readonly PlannedRun[] = this.plan.runs): Generator<[PlannedRun, SweepRun]> {
    for (const planned of runs) {
      const run = this.pending.has(planned) ? undefined : this.read(planned, 'writing the tables');
      if (run) yield [planned, run];
    }
  }

  private read(run: PlannedRun, purpose: string): SweepRun | undefined {
    this.onPhase(() => ({ text: `${this.plan.sweep.name}: ${purpose}, at run ${withCommas(run.number)}` }));
    return this.folder.read(run);
  }
}
