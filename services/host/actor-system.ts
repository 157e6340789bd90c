/* oxlint-disable no-underscore-dangle -- XState's own names */
import {
  type Actor,
  type AnyActorRef,
  type AnyStateMachine,
  createActor,
  type EventObject,
  type InspectionEvent,
  type Observer,
  type Subscription,
  toObserver,
} from 'xstate';
import type { Timer } from '../../core/clock.ts';
import type { Host } from '../../core/host.ts';
import { MILLISECOND } from '../../core/time.ts';

/** The first id that a system books. */
const ROOT_ID = 'x:0';

interface SystemOwner {
  readonly host: Pick<Host, 'timer'>;
  inspect(inspection: InspectionEvent): void;
  /** Throws what the machine has failed with, if it has. */
  rethrow(): void;
}

/** It is used again once its timer has stopped, so that a step leaves little for the garbage collector. */
interface DelayedEvent {
  readonly timer: Timer;
  source: AnyActorRef;
  target: AnyActorRef;
  event: EventObject;
  id: string | undefined;
  /** As in XState, an id stands for the latest event sent under it, until any of them is delivered. */
  cancellable: boolean;
}

/**
 * What XState's actors ask of their system: delivery, delays, names and inspection, for one machine and its children.
 * XState's own system takes kilobytes for each machine, copies every inspection event and files each delay by a new text.
 */
export class ActorSystem {
  private delayed: readonly DelayedEvent[] = [];
  private bookedIds = 0;
  private named: Map<string, AnyActorRef> | undefined = undefined;
  private inspectors: Set<Observer<InspectionEvent>> | undefined = undefined;

  constructor(private readonly owner: SystemOwner) {}

  /** An actor takes its parent's system, and in no other way can it be given one. */
  createRoot(machine: AnyStateMachine, input: unknown): Actor<AnyStateMachine> {
    const parent = { system: this, _send: (event: EventObject) => root.send(event) } as unknown as AnyActorRef;
    const root: Actor<AnyStateMachine> = createActor(machine, { input, parent });
    root._parent = undefined;
    Object.assign(root.options, { parent: undefined });
    return root;
  }

  get scheduler(): this {
    return this;
  }

  get _clock(): this {
    return this;
  }

  get _logger(): (...parts: unknown[]) => void {
    // oxlint-disable-next-line no-restricted-globals -- for XState's `log` action
    return console.log;
  }

  start(): void {}

  _bookId(): string {
    return `x:${this.bookedIds++}`;
  }

  _register(sessionId: string): string {
    return sessionId;
  }

  _unregister(actor: AnyActorRef): void {
    this.named?.forEach((known, name, named) => known === actor && named.delete(name));
  }

  _set(name: string, actor: AnyActorRef): void {
    if ((this.get(name) ?? actor) !== actor) throw new Error(`two actors have the system id "${name}"`);
    (this.named ??= new Map()).set(name, actor);
  }

  get(name: string): AnyActorRef | undefined {
    return this.named?.get(name);
  }

  getAll(): Record<string, AnyActorRef> {
    return Object.fromEntries(this.named ?? []);
  }

  inspect(listener: Observer<InspectionEvent> | ((inspection: InspectionEvent) => void)): Subscription {
    const inspector = toObserver(listener);
    const inspectors = (this.inspectors ??= new Set()).add(inspector);
    return { unsubscribe: () => inspectors.delete(inspector) };
  }

  _sendInspectionEvent(inspection: InspectionEvent): void {
    this.owner.inspect(inspection);
    if (this.inspectors === undefined) return;
    for (const { next } of this.inspectors) next?.({ ...inspection, rootId: ROOT_ID });
  }

  _relay(sourceRef: AnyActorRef | undefined, actorRef: AnyActorRef, event: EventObject): void {
    this._sendInspectionEvent({ type: '@xstate.event', sourceRef, actorRef, event, rootId: ROOT_ID });
    (actorRef as unknown as { _send(event: EventObject): void })._send(event);
  }

  schedule(source: AnyActorRef, target: AnyActorRef, event: EventObject, milliseconds: number, id?: string): void {
    this.forget(source, id);
    const delayed = this.delayed.find(({ timer }) => !timer.running) ?? this.addDelayed(source, target, event);
    delayed.source = source;
    delayed.target = target;
    delayed.event = event;
    delayed.id = id;
    delayed.cancellable = true;
    delayed.timer.start(milliseconds * MILLISECOND);
  }

  cancel(source: AnyActorRef, id: string): void {
    this.forget(source, id)?.timer.stop();
  }

  cancelAll(actor: AnyActorRef): void {
    for (const { source, cancellable, timer } of this.delayed) if (source === actor && cancellable) timer.stop();
  }

  setTimeout(onExpiry: () => void, milliseconds: number): Timer {
    const timer = this.owner.host.timer(() => {
      onExpiry();
      this.owner.rethrow();
    });
    timer.start(milliseconds * MILLISECOND);
    return timer;
  }

  clearTimeout(timer: Timer): void {
    timer.stop();
  }

  private addDelayed(source: AnyActorRef, target: AnyActorRef, event: EventObject): DelayedEvent {
    const timer = this.owner.host.timer(() => {
      this.forget(delayed.source, delayed.id);
      this._relay(delayed.source, delayed.target, delayed.event);
      this.owner.rethrow();
    });
    const delayed: DelayedEvent = { timer, source, target, event, id: undefined, cancellable: false };
    // `push` would reserve room for sixteen more.
    this.delayed = this.delayed.concat(delayed);
    return delayed;
  }

  private forget(source: AnyActorRef, id: string | undefined): DelayedEvent | undefined {
    if (id === undefined) return undefined;
    const found = this.delayed.find((other) => other.cancellable && other.id === id && other.source === source);
    if (found) found.cancellable = false;
    return found;
  }
}
