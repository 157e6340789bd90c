import type { Logger } from 'pino';
import { RunError } from '../../../core/errors.ts';
import type { Lineup } from '../../../scenario/placement/shards.ts';
import type { Restart } from '../../run-handle.ts';
import type { CrewListener } from '../../spread/crew.ts';
import { FIRST_ORDERS, type Orders } from '../../spread/terms.ts';
import { Channel, nameAt } from '../bus/addresses.ts';
import type { Hello, Note, Status } from '../bus/messages.ts';
import { isFull, tooManyConnections } from '../bus/refusals.ts';
import type { Patience } from '../patience.ts';
import { Attempts } from './attempts.ts';
import type { Chair, Podium } from './podium.ts';
import { listWorkers, type Loss, Roster } from './roster.ts';

interface MusterSettings {
  readonly run: string;
  readonly lineup: Lineup;
  readonly pluginDigest: string;
  readonly assignment: Uint8Array;
  readonly patience: Patience;
  readonly attempts: number;
  readonly replaceable: boolean;
  /** Set once the run has been asked to stop. */
  readonly stopping: AbortSignal;
  readonly log: Logger;
  /** A new session has begun, after the first. */
  onSession(): void;
}

/** Finds a run's workers, keeps them under orders, watches that they live, and begins again when one is lost. */
export class Muster implements Chair {
  roster: Roster;
  orders: Note = { type: 'orders', ...FIRST_ORDERS };
  /** Set while workers that this conductor needs say that they serve another. */
  contested = false;
  private readonly attempts: Attempts;
  private readonly givenUp = new Set<string>();
  /** In this session, with the server there. */
  private secondsWaited = 0;

  constructor(
    private readonly podium: Podium,
    private readonly settings: MusterSettings,
    readonly listener: CrewListener,
  ) {
    this.attempts = new Attempts(settings.attempts);
    this.roster = this.openSession();
    podium.seat(this);
  }

  get attempt(): number {
    return this.attempts.current;
  }

  get calling(): boolean {
    return !this.roster.ready;
  }

  order(orders: Orders): void {
    this.orders = { type: 'orders', ...orders };
    this.podium.tell(this.podium.bus.subjects.allWorkers, this.orders);
  }

  /** Begins again, or throws if the run cannot. */
  lose(loss: Loss): void {
    if (this.settings.stopping.aborted) throw new RunError(loss.reason);
    if (!this.startOver(loss)) throw this.attempts.exhausted(loss.reason);
  }

  onNote(note: Note, from: number): void {
    if (note.type === 'hello') this.greet(note, from);
    else if (note.type === 'status') this.hear(note, from);
    else if (note.type === 'busy') this.roster.excuse(from, note.instance);
    else if (note.type === 'taken' && !this.roster.full) {
      this.contested = true;
      // A platform may start a conductor's successor before the conductor has gone.
      if (!this.settings.replaceable) throw this.lateness();
    }
  }

  onTick(milliseconds: number): void {
    const { podium, roster } = this;
    const { patience, stopping } = this.settings;
    const { bus } = podium;
    if (!bus.connected) {
      // Whoever stops a run will not wait a minute for its results.
      if (bus.secondsAway > (stopping.aborted ? patience.silence : patience.outage)) throw bus.outageError();
      return;
    }
    roster.age(milliseconds / 1000);
    const loss = roster.findLoss(bus.steady);
    if (loss !== undefined) return this.lose(loss);
    this.secondsWaited += milliseconds / 1000;
    if (!roster.full && this.secondsWaited > patience.start && bus.steady) this.giveUp();
    this.listener.onNews();
  }

  onFailure(error: unknown): void {
    this.listener.onFailure(error);
  }

  private openSession(): Roster {
    const { lineup, pluginDigest, patience, assignment } = this.settings;
    const { session } = this.podium;
    session.post.supply(Channel.assignment, (number, asker) => {
      session.post.send(session.subjectOf(asker), Channel.assignment, number, assignment);
    });
    return new Roster(lineup, pluginDigest, patience.silence, this.givenUp);
  }

  private greet(hello: Hello, from: number): void {
    const { podium, roster } = this;
    if (!roster.admit(from, hello)) return;
    if (roster.full) this.contested = false;
    const restart = this.attempts.inherit(hello.attempts);
    if (restart !== undefined) this.announce(restart);
    podium.tell(podium.session.subjectOf(from), { type: 'welcome', instance: hello.instance, attempt: this.attempt });
  }

  private hear(status: Status, from: number): void {
    const { listener } = this;
    const { stopping, log } = this.settings;
    if (!this.roster.hear(from, status)) return;
    if (status.failure !== undefined) throw new RunError(status.failure);
    if (status.signal !== undefined && !stopping.aborted) {
      const loss = { addresses: [from], reason: `${nameAt(from)} got ${status.signal}` };
      if (status.signal === 'SIGTERM' && this.startOver(loss)) return;
      const reason = `${loss.reason}, so the run was stopped`;
      if (listener.onResignation(reason)) log.error(reason);
    }
    listener.onNews();
  }

  /** False if no attempt is left. */
  private startOver(loss: Loss): boolean {
    const restart = this.attempts.after(loss, this.roster.full);
    if (restart === undefined) return false;
    this.orders = { type: 'orders', ...FIRST_ORDERS };
    this.secondsWaited = 0;
    this.podium.nextSession();
    this.roster = this.openSession();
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
    const { roster } = this;
    this.secondsWaited = -Infinity;
    const { access } = this.podium.bus;
    void isFull(access).then((full) => {
      if (roster !== this.roster || roster.full) return;
      const { missing } = roster;
      const absence = `${listWorkers(missing)} ${missing.length > 1 ? 'are' : 'is'} missing: ${tooManyConnections(access)}`;
      this.onFailure(full ? new RunError(absence) : this.lateness());
    });
  }

  private lateness(): RunError {
    const { run, patience } = this.settings;
    const { reason } = this.attempts;
    if (this.contested)
      return new RunError(`another conductor is using run "${run}" on this server; choose another --run`);
    const absence = `${listWorkers(this.roster.missing)} did not join run "${run}"`;
    return new RunError(
      reason === undefined
        ? `${absence} within ${patience.start} s; start a \`layercast serve\` for each shard, or raise --start-timeout`
        : `${reason}; then ${absence} again within ${patience.start} s; restart a lost worker, or raise --start-timeout`,
    );
  }
}
