import type { AnyStateMachine, AnyTransitionDefinition } from 'xstate';
import type { StepKind, StepsRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import { type TransitionNames, transitionNames } from '../../core/transition-names.ts';
import type { ValueObject } from '../../core/value.ts';
import type { TakenStep } from './machine-runner.ts';
import { activeStates, changedFields, plainFields, visibleContext } from './machine-view.ts';

/** For a host recorded in detail. Steps that stay in their state have a limit of their own, so they crowd out no change. */
export const DETAILED_CHANGES = 5000;
const DETAILED_STAYS = 2000;

const START: TransitionNames = { event: 'start', guard: '', actions: [], source: '', target: '' };

/** All hosts share one text for each kind of step. By transition, and then by label and state. */
const kindTexts = new WeakMap<AnyTransitionDefinition | AnyStateMachine, Map<string, string>>();

function kindText(machine: string, names: TransitionNames, { transition, snapshot }: TakenStep): string {
  const cause = transition ?? snapshot.machine;
  let texts = kindTexts.get(cause);
  if (texts === undefined) kindTexts.set(cause, (texts = new Map()));
  const state = typeof snapshot.value === 'string' ? snapshot.value : JSON.stringify(snapshot.value);
  const key = machine === '' ? state : `${machine}\n${state}`;
  let text = texts.get(key);
  if (text === undefined) {
    const kind: StepKind = { machine, ...names, active: activeStates(snapshot.value) };
    texts.set(key, (text = JSON.stringify(kind)));
  }
  return text;
}

/** The contexts and events of the steps that are recorded in detail. */
class StepDetails {
  readonly changes: string[] = [];
  readonly data: string[] = [];
  /** By machine. */
  private readonly contexts = new Map<string, ValueObject>();

  add(machine: string, { event, snapshot }: TakenStep): void {
    const context = visibleContext(snapshot.context);
    this.changes.push(JSON.stringify(changedFields(this.contexts.get(machine) ?? {}, context)));
    this.contexts.set(machine, context);
    const data = JSON.stringify(plainFields(event, 'type'));
    const before = this.data.at(-1);
    // One event often takes several steps, which then share a text.
    this.data.push(data === before ? before : data);
  }
}

/** Keeps the steps of one host's machines: all of them with their context, or only the changes of state. */
export class StepRecorder {
  omitted = 0;
  private readonly times: Time[] = [];
  private readonly kinds: string[] = [];
  private details: StepDetails | undefined = undefined;
  private changes = 0;
  private stays = 0;

  constructor(
    public detailed: boolean,
    private readonly briefLimit: number,
  ) {}

  get changeLimit(): number {
    return this.detailed ? DETAILED_CHANGES : this.briefLimit;
  }

  add(time: Time, machine: string, step: TakenStep): void {
    const { transition } = step;
    const names = transition === undefined ? START : transitionNames(transition);
    const stays = transition !== undefined && (names.target === '' || names.target === names.source);
    if (stays && !this.detailed) return;
    if (stays ? this.stays >= DETAILED_STAYS : this.changes >= this.changeLimit) {
      this.omitted++;
      return;
    }
    if (stays) this.stays++;
    else this.changes++;
    this.times.push(time);
    this.kinds.push(kindText(machine, names, step));
    if (this.detailed) (this.details ??= new StepDetails()).add(machine, step);
  }

  copy(): StepsRecord {
    const places = new Map<string, number>();
    for (const kind of this.kinds) if (!places.has(kind)) places.set(kind, places.size);
    return {
      times: this.times.slice(),
      kinds: this.kinds.map((kind) => places.get(kind) as number),
      kindTexts: [...places.keys()],
      changes: this.details?.changes.slice() ?? [],
      data: this.details?.data.slice() ?? [],
    };
  }
}
