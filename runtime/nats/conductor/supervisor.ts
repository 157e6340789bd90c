import type { Logger } from 'pino';
import { RunError } from '../../../core/errors.ts';
import type { WorkerCounts } from '../../../scenario/placement/shards.ts';
import type { Restart } from '../../run-handle.ts';
import type { PoolListener } from '../../spread/worker-pool.ts';
import { FIRST_ORDERS, type Orders } from '../../spread/control-data.ts';
import { Channel, nameAt } from '../bus/addresses.ts';
import type { Hello, Note, Status } from '../bus/notes.ts';
import { isFull, tooManyConnections } from '../bus/refusals.ts';
import type { Timeouts } from '../timeouts.ts';
import { AttemptCounter } from './attempt-counter.ts';
import type { AnnouncerClient, Announcer } from './announcer.ts';
import { listWorkers, type Loss, WorkerRegistry } from './worker-registry.ts';

interface SupervisorSettings {
  readonly run: string;
  readonly workerCounts: WorkerCounts;
  readonly pluginDigest: string;
  readonly assignment: Uint8Array;
  readonly timeouts: Timeouts;
  readonly attempts: number;
  readonly replaceable: boolean;
  /** Set once the run has been asked to stop. */
  readonly stopping: AbortSignal;
  readonly log: Logger;
  /** A new session has begun, after the first. */
  onSession(): void;
}

/** Finds a run's workers, sends them orders, watches that they live, and begins again when one is lost. */
export class Supervisor implements AnnouncerClient {
  registry: WorkerRegistry;
  orders: Note = { type: 'orders', ...FIRST_ORDERS };
  /** Set while workers that this conductor needs say that they serve another. */
  contested = false;
  private readonly attempts: AttemptCounter;
  private readonly givenUp = new Set<string>();
  /** In this session, with the server there. */
  private secondsWaited = 0;

  constructor(
    private readonly announcer: Announcer,
    private readonly settings: SupervisorSettings,
    readonly listener: PoolListener,
  ) {
    this.attempts = new AttemptCounter(settings.attempts);
    this.registry = this.openSession();
    announcer.attach(this);
  }

  get attempt(): number {
    return this.attempts.current;
  }

  get calling(): boolean {
    return !this.registry.ready;
  }

  order(orders: Orders): void {
    this.orders = { type: 'orders', ...orders };
    this.announcer.tell(this.announcer.bus.subjects.allWorkers, this.orders);
  }

  /** Begins again, or throws if the run cannot. */
  lose(loss: Loss): void {
    if (this.settings.stopping.aborted) throw new RunError(loss.reason);
    if (!this.startOver(loss)) throw this.attempts.exhausted(loss.reason);
  }

  onNote(note: Note, from: number): void {
    if (note.type === 'hello') this.greet(note, from);
    else if (note.type === 'status') this.hear(note, from);
    else if (note.type === 'busy') this.registry.excuse(from, note.instance);
    else if (note.type === 'taken' && !this.registry.full) {
      this.contested = true;
      // A platform may start a conductor's successor before the conductor has gone.
      if (!this.settings.replaceable) throw this.startTimeoutError();
    }
  }

  onTick(milliseconds: number): void {
    const { announcer, registry } = this;
    const { timeouts, stopping } = this.settings;
    const { bus } = announcer;
    if (!bus.connected) {
      // Whoever stops a run will not wait a minute for its results.
      if (bus.secondsAway > (stopping.aborted ? timeouts.silence : timeouts.outage)) throw bus.outageError();
      return;
    }
    registry.age(milliseconds / 1000);
    const loss = registry.findLoss(bus.steady);
    if (loss !== undefined) return this.lose(loss);
    this.secondsWaited += milliseconds / 1000;
    if (!registry.full && this.secondsWaited > timeouts.start && bus.steady) this.giveUp();
    this.listener.onProgress();
  }

  onFailure(error: unknown): void {
    this.listener.onFailure(error);
  }

  private openSession(): WorkerRegistry {
    const { workerCounts, pluginDigest, timeouts, assignment } = this.settings;
    const { session } = this.announcer;
    session.messages.supply(Channel.assignment, (number, asker) => {
      session.messages.send(session.subjectOf(asker), Channel.assignment, number, assignment);
    });
    return new WorkerRegistry(workerCounts, pluginDigest, timeouts.silence, this.givenUp);
  }

  private greet(hello: Hello, from: number): void {
    const { announcer, registry } = this;
    if (!registry.admit(from, hello)) return;
    if (registry.full) this.contested = false;
    const restart = this.attempts.inherit(hello.attempts);
    if (restart !== undefined) this.announce(restart);
    announcer.tell(announcer.session.subjectOf(from), {
      type: 'welcome',
      instance: hello.instance,
      attempt: this.attempt,
    });
  }

  private hear(status: Status, from: number): void {
    const { listener } = this;
    const { stopping, log } = this.settings;
    if (!this.registry.hear(from, status)) return;
    if (status.failure !== undefined) throw new RunError(status.failure);
    if (status.signal !== undefined && !stopping.aborted) {
      const loss = { addresses: [from], reason: `${nameAt(from)} got ${status.signal}` };
      if (status.signal === 'SIGTERM' && this.startOver(loss)) return;
      const reason = `${loss.reason}, so the run was stopped`;
      if (listener.onStopRequest(reason)) log.error(reason);
    }
    listener.onProgress();
  }

  /** False if no attempt is left. */
  private startOver(loss: Loss): boolean {
    const restart = this.attempts.after(loss, this.registry.full);
    if (restart === undefined) return false;
    this.orders = { type: 'orders', ...FIRST_ORDERS };
    this.secondsWaited = 0;
    this.announcer.nextSession();
    this.registry = this.openSession();
    this.settings.onSession();
    this.announce(restart);
    return true;
  }

  private announce(restart: Restart): void {
    this.settings.log.info(restart, 'starting over');
    this.listener.onRestart(restart);
  }

  /** A worker that the server keeps out has no way to say so. */
  private giveUp(): void {
    const { registry } = this;
    this.secondsWaited = -Infinity;
    const { access } = this.announcer.bus;
    void isFull(access).then((full) => {
      if (registry !== this.registry || registry.full) return;
      const { missing } = registry;
      const absence = `${listWorkers(missing)} ${missing.length > 1 ? 'are' : 'is'} missing: ${tooManyConnections(access)}`;
      this.onFailure(full ? new RunError(absence) : this.startTimeoutError());
    });
  }

  private startTimeoutError(): RunError {
    const { run, timeouts } = this.settings;
    const { reason } = this.attempts;
    if (this.contested)
      return new RunError(`another conductor is using run "${run}" on this server; choose another --run`);
    const absence = `${listWorkers(this.registry.missing)} did not join run "${run}"`;
    return new RunError(
      reason === undefined
        ? `${absence} within ${timeouts.start} s; start a \`layercast serve\` for each shard, or raise --start-timeout`
        : `${reason}; then ${absence} again within ${timeouts.start} s; restart a lost worker, or raise --start-timeout`,
    );
  }
}
