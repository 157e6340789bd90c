import type {
  Actor,
  AnyEventObject,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyTransitionDefinition,
  EventFromLogic,
  InputFrom,
  InspectionEvent,
  SnapshotFrom,
} from 'xstate';
import type { Host, RunningMachine } from '../../core/host.ts';
import type { ValueObject } from '../../core/value.ts';
import { ActorSystem } from './actor-system.ts';
import { plainFields, visibleContext } from './machine-view.ts';

/** One transition as XState took it; the machine's start has none. */
export interface TakenStep {
  readonly transition: AnyTransitionDefinition | undefined;
  readonly event: AnyEventObject;
  readonly snapshot: AnyMachineSnapshot;
}

interface MachineListeners {
  onStep(step: TakenStep): void;
  /** XState's actor, event and snapshot events, without the ids that differ from run to run. */
  readonly onInspection: ((event: ValueObject) => void) | undefined;
}

/** Runs an XState machine on a host's virtual clock. */
export class MachineRunner<Machine extends AnyStateMachine> implements RunningMachine<Machine> {
  private readonly actor: Actor<AnyStateMachine>;
  private failure: { error: unknown } | undefined = undefined;
  private started = false;

  constructor(
    machine: Machine,
    input: InputFrom<Machine>,
    readonly host: Host,
    private readonly listeners: MachineListeners,
  ) {
    this.actor = new ActorSystem(this).createRoot(machine, input);
    // Without a listener XState would throw later, from a real timer, with no host or time to name.
    this.actor.subscribe({ error: (error) => (this.failure = { error }) });
    const snapshot = this.actor.getSnapshot() as AnyMachineSnapshot;
    if (snapshot.status === 'error') throw snapshot.error;
    listeners.onStep({ transition: undefined, event: { type: 'start' }, snapshot });
    this.started = true;
    this.actor.start();
    this.rethrow();
  }

  get snapshot(): SnapshotFrom<Machine> {
    return this.actor.getSnapshot() as SnapshotFrom<Machine>;
  }

  send(event: EventFromLogic<Machine>): void {
    if (this.actor.getSnapshot().status !== 'active') return;
    this.actor.send(event);
    this.rethrow();
  }

  stop(): void {
    this.actor.stop();
  }

  inspect(inspection: InspectionEvent): void {
    const { onStep, onInspection } = this.listeners;
    if (!this.started) {
      if (inspection.type === '@xstate.actor') onInspection?.({ type: inspection.type });
      return;
    }
    if (inspection.actorRef !== this.actor) return;
    if (inspection.type === '@xstate.microstep') {
      const snapshot = inspection.snapshot as AnyMachineSnapshot;
      // oxlint-disable-next-line no-underscore-dangle -- XState's own name
      for (const transition of inspection._transitions) onStep({ transition, event: inspection.event, snapshot });
    } else if (onInspection && inspection.type === '@xstate.event') {
      onInspection({ type: inspection.type, event: plainFields(inspection.event, 'input') });
    } else if (onInspection && inspection.type === '@xstate.snapshot') {
      const { status, value, context } = inspection.snapshot as AnyMachineSnapshot;
      const snapshot = { status, value, context: visibleContext(context) };
      onInspection({ type: inspection.type, event: plainFields(inspection.event, 'input'), snapshot });
    }
  }

  rethrow(): void {
    if (this.failure) throw this.failure.error;
  }
}
