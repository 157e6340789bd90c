import type { MachineStep } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import { type TransitionNames, transitionNames } from '../../core/transition-names.ts';
import type { TakenStep } from './machine-runner.ts';
import { activeStates, plainFields, visibleContext } from './machine-view.ts';

/** For a host recorded in detail. Steps that stay in their state have a limit of their own, so they crowd out no change. */
export const DETAILED_CHANGES = 5000;
const DETAILED_STAYS = 2000;

const START: TransitionNames = { event: 'start', guard: '', actions: [], source: '', target: '' };

/** Keeps the steps of one host's machines: all of them with their context, or only the changes of state. */
export class StepRecorder {
  omitted = 0;
  private readonly steps: MachineStep[] = [];
  private changes = 0;
  private stays = 0;

  constructor(
    public detailed: boolean,
    private readonly briefLimit: number,
  ) {}

  get changeLimit(): number {
    return this.detailed ? DETAILED_CHANGES : this.briefLimit;
  }

  add(time: Time, machine: string, { transition, event, snapshot }: TakenStep): void {
    const names = transition === undefined ? START : transitionNames(transition);
    const stays = transition !== undefined && (names.target === '' || names.target === names.source);
    if (stays && !this.detailed) return;
    if (stays ? this.stays >= DETAILED_STAYS : this.changes >= this.changeLimit) {
      this.omitted++;
      return;
    }
    if (stays) this.stays++;
    else this.changes++;
    const step = { time, machine, ...names, active: activeStates(snapshot.value) };
    this.steps.push(
      this.detailed ? { ...step, context: visibleContext(snapshot.context), data: plainFields(event, 'type') } : step,
    );
  }

  copy(): MachineStep[] {
    return [...this.steps];
  }
}
