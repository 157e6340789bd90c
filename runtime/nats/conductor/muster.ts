import type { Logger } from 'pino';
import { RunError } from '../../../core/errors.ts';
import type { Lineup } from '../../../scenario/placement/shards.ts';
import type { CrewListener } from '../../spread/crew.ts';
import { FIRST_ORDERS, type Orders } from '../../spread/terms.ts';
import { Channel, nameAt } from '../bus/addresses.ts';
import type { Bus, BusListener } from '../bus/bus.ts';
import type { End, Note } from '../bus/messages.ts';
import { WORKER_SILENCE_SECONDS } from '../patience.ts';
import { listWorkers, Roster } from './roster.ts';

const HEARTBEAT_MILLISECONDS = 500;
/** How long the end is repeated for workers that have not answered it. */
const FAREWELL_MILLISECONDS = { finished: 10_000, failed: 2000 };

interface MusterSettings {
  readonly run: string;
  readonly lineup: Lineup;
  readonly pluginDigest: string;
  readonly assignment: Uint8Array;
  readonly startSeconds: number;
  /** By `performance.now()`. */
  readonly deadline: number;
  readonly log: Logger;
}

interface Farewell {
  readonly note: End;
  readonly clean: boolean;
  /** The workers that have not said goodbye. */
  readonly awaited: Set<number>;
  /** In milliseconds. */
  left: number;
  done(): void;
}

/** Finds a run's workers, keeps them under orders, watches that they live, and lets them go. */
export class Muster implements BusListener {
  readonly roster: Roster;
  private orders = FIRST_ORDERS;
  private sinceHeartbeat = 0;
  private farewell: Farewell | undefined = undefined;

  constructor(
    readonly bus: Bus,
    private readonly settings: MusterSettings,
    readonly listener: CrewListener,
  ) {
    this.roster = new Roster(settings.lineup, settings.pluginDigest);
    bus.post.supply(Channel.assignment, (number, asker) => {
      bus.post.send(bus.subjectOf(asker), Channel.assignment, number, settings.assignment);
    });
    bus.listen(this);
    this.broadcast();
  }

  order(orders: Orders): void {
    this.orders = orders;
    this.bus.tell(this.bus.subjects.allWorkers, { type: 'orders', ...orders });
  }

  /** Tells every worker that the run is over, those that are only now arriving too. */
  async dismiss(failure: string | undefined): Promise<void> {
    const { roster } = this;
    const awaited = new Set(roster.addresses);
    const clean = failure === undefined && roster.ready;
    const left = clean ? FAREWELL_MILLISECONDS.finished : FAREWELL_MILLISECONDS.failed;
    await new Promise<void>((done) => {
      this.farewell = { note: { type: 'end', failure }, clean, awaited, left, done };
      this.broadcast();
    });
    this.bus.announceEnd();
  }

  onNote(note: Note, from: number, session: number): void {
    const { bus, roster, listener, farewell } = this;
    if (session !== bus.session) return;
    if (farewell !== undefined) {
      if (note.type === 'hello') bus.tell(bus.subjectOf(from), farewell.note);
      if (note.type === 'goodbye' && farewell.awaited.delete(from) && farewell.awaited.size === 0) farewell.done();
    } else if (note.type === 'hello') {
      roster.admit(from, note);
      bus.tell(bus.subjectOf(from), { type: 'welcome', instance: note.instance });
    } else if (note.type === 'taken' && !roster.ready) {
      throw new RunError(`another conductor is using run "${this.settings.run}" on this server; choose another --run`);
    } else if (note.type === 'busy') {
      roster.excuse(from);
    } else if (note.type === 'status' && roster.hear(from, note)) {
      if (note.failure !== undefined) throw new RunError(note.failure);
      if (note.signal !== undefined) {
        const reason = `${nameAt(from)} got ${note.signal}, so the run was stopped`;
        if (listener.onResignation(reason)) this.settings.log.error(reason);
      }
      listener.onNews();
    }
  }

  onTick(milliseconds: number): void {
    const { bus, roster, farewell } = this;
    const { deadline, startSeconds, run } = this.settings;
    this.sinceHeartbeat += milliseconds;
    if (this.sinceHeartbeat >= HEARTBEAT_MILLISECONDS || farewell !== undefined || !roster.ready) this.broadcast();
    if (farewell !== undefined) {
      if ((farewell.left -= milliseconds) <= 0) farewell.done();
      return;
    }
    const silent = roster.age(milliseconds);
    const late = performance.now() > deadline ? roster.missing : [];
    if (silent.length + late.length > 0 && !bus.connected) {
      throw new RunError(`the NATS server at ${bus.servers} went away, and has not come back`);
    }
    if (silent.length > 0) {
      const causes = 'killed, stuck or cut off from NATS';
      throw new RunError(`no word from ${listWorkers(silent)} for ${WORKER_SILENCE_SECONDS} s: ${causes}`);
    }
    if (late.length > 0) {
      const advice = 'start a `layercast serve` for each shard, or raise --start-timeout';
      throw new RunError(`${listWorkers(late)} did not join run "${run}" within ${startSeconds} s; ${advice}`);
    }
    this.listener.onNews();
  }

  onFailure(error: unknown): void {
    this.listener.onFailure(error);
  }

  /** The call goes on throughout the run, so that a shard that comes twice is found whenever it comes. */
  private broadcast(): void {
    const { bus, farewell } = this;
    this.sinceHeartbeat = 0;
    // A worker that comes after a clean end is meant for the next run with this id.
    if (!farewell?.clean) bus.tell(bus.subjects.allWorkers, { type: 'call' });
    bus.tell(bus.subjects.allWorkers, farewell?.note ?? { type: 'orders', ...this.orders });
  }
}
