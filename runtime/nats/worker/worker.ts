import { hostname } from 'node:os';
import type { Logger } from 'pino';
import { RunError } from '../../../core/errors.ts';
import manifest from '../../../package.json' with { type: 'json' };
import type { WorkerRole } from '../../../scenario/placement/shards.ts';
import type { Plugins } from '../../plugins/plugins.ts';
import { addressOf, CONDUCTOR, nameAt } from '../bus/addresses.ts';
import { Bus, type BusListener } from '../bus/bus.ts';
import type { Call, Note } from '../bus/notes.ts';
import type { ServerAccess } from '../bus/server-access.ts';
import { EXISTING_SERVER_SECONDS, OfSilence, type Timeouts } from '../timeouts.ts';
import { describeFailure, Attempt } from './attempt.ts';

interface WorkerSettings {
  readonly access: ServerAccess;
  readonly run: string;
  readonly role: WorkerRole;
  readonly shard: number;
  readonly timeouts: Timeouts;
  /** Set if a platform restarts a conductor that is lost. */
  readonly replaceable: boolean;
  readonly plugins: Plugins;
  readonly log: Logger;
  /** Its reason names the signal that asks the worker to end. */
  readonly signal: AbortSignal;
  /** The session of the conductor that started this worker, if one did. Its parent then watches over it. */
  readonly parent?: number;
}

/** A failure that the conductor knows of. The run is over. */
export class SharedFailure extends RunError {}

/** The worker got SIGTERM and has left a run that goes on without it. */
export class Eviction extends RunError {}

/** Serves one shard of one run. It resolves when the conductor has the results, and otherwise throws a RunError. */
export async function serve(settings: WorkerSettings): Promise<void> {
  const { access, run, role, shard, timeouts, log, signal, parent } = settings;
  const address = addressOf(role, shard);
  const roomSeconds = parent === undefined ? undefined : EXISTING_SERVER_SECONDS;
  const dialling = { access, timeoutSeconds: timeouts.start, roomSeconds, timeouts, log, signal };
  const bus = await Bus.open(run, address, dialling).catch((error) => {
    throw signal.aborted ? signalled(address, signal, false) : error;
  });
  log.info({ servers: bus.servers }, 'waiting for the conductor');
  try {
    await new Promise<void>((resolve, reject) => {
      bus.listen(new Worker(bus, settings, (error) => (error ? reject(error) : resolve())));
    });
    log.info('the run is over');
  } finally {
    await bus.close();
  }
}

function signalled(address: number, { reason }: AbortSignal, hasServed: boolean): RunError {
  const message = `${nameAt(address)} got ${reason}${hasServed ? ', and left the run' : ' before it had joined a run'}`;
  return reason === 'SIGTERM' ? new Eviction(message) : new RunError(message);
}

/** A worker's dealings with conductors. It waits, serves in a session, and waits again if that is given up. */
class Worker implements BusListener {
  private attempt: Attempt | undefined = undefined;
  /** While it waits: the calls that it has answered, by session. */
  private readonly answered = new Map<number, Call>();
  /** While it serves: other conductors' sessions, and whether its own conductor has spoken since each first called. */
  private readonly rivals = new Map<number, boolean>();
  /** By conductor, the last session in which it served. It cannot go back to one. */
  private readonly served = new Map<string, number>();
  /** The conductor that welcomed it last, and the attempt that it had reached. */
  private conductor: { readonly instance: string; attempt: number } | undefined = undefined;
  private hasBuilt = false;
  /** Seconds without a word from its conductor, or from any while it waits. The server's absence does not count. */
  private silence = 0;

  constructor(
    private readonly bus: Bus,
    private readonly settings: WorkerSettings,
    private readonly onEnd: (error?: Error) => void,
  ) {}

  onNote(note: Note, from: number, session: number): void {
    const { attempt, conductor } = this;
    if (from !== CONDUCTOR) return;
    if (note.type === 'call' && note.instance === conductor?.instance) {
      conductor.attempt = Math.max(conductor.attempt, note.attempt);
    }
    if (attempt === undefined) return this.hearWhileWaiting(note, session);
    if (session === attempt.session.id || (note.type === 'busy' && note.instance === conductor?.instance)) {
      this.silence = 0;
      for (const rival of this.rivals.keys()) this.rivals.set(rival, true);
      if (note.type === 'end') this.leave(note.failure, session);
      if (note.type === 'orders') attempt.follow(note);
    } else if (note.type === 'call' && this.isNew(note, session)) this.hearOtherCall(note, session);
  }

  onTick(milliseconds: number): void {
    const { bus, attempt } = this;
    const { timeouts, signal } = this.settings;
    if (bus.connected) this.silence += milliseconds / 1000;
    // A worker that is asked to end stays only for a conductor that may want its results.
    const isUnheard = Math.max(this.silence, bus.secondsAway) > OfSilence.replaced * timeouts.silence;
    if (signal.aborted && (attempt === undefined || (signal.reason === 'SIGTERM' && isUnheard))) {
      return this.finish(signalled(bus.address, signal, this.conductor !== undefined));
    }
    attempt?.tick(milliseconds);
    const error = this.timeoutError();
    if (error !== undefined) this.finish(attempt?.failure === undefined ? error : new RunError(attempt.failure));
  }

  onFailure(error: unknown): void {
    if (this.attempt !== undefined && !this.bus.cutOff) return this.attempt.fail(error);
    this.settings.log.debug({ err: error }, 'failed');
    this.finish(new RunError(describeFailure(this.bus.address, error)));
  }

  private timeoutError(): RunError | undefined {
    const { bus, attempt, conductor, silence } = this;
    const { run, timeouts, replaceable, parent } = this.settings;
    if (parent !== undefined && attempt !== undefined) return undefined;
    const usual = OfSilence.conductor * timeouts.silence;
    if (bus.secondsAway > timeouts.outage + usual - timeouts.silence) return bus.outageError();
    const seconds = attempt === undefined ? timeouts.start : replaceable ? Math.max(timeouts.start, usual) : usual;
    if (!bus.steady || silence < seconds) return undefined;
    if (conductor !== undefined || this.answered.size > 0) {
      return new RunError(`the conductor of run "${run}" has been silent for ${seconds} s`);
    }
    const advice = 'check that both have the same --run and --nats-url, or raise --start-timeout';
    return new RunError(`no conductor of run "${run}" called within ${seconds} s; ${advice}`);
  }

  private isNew({ instance }: Call, session: number): boolean {
    return session > (this.served.get(instance) ?? 0);
  }

  private hearWhileWaiting(note: Note, session: number): void {
    const { bus, conductor } = this;
    const { parent = session, plugins, signal } = this.settings;
    const call = this.answered.get(session);
    if (note.type === 'busy') this.silence = 0;
    else if (note.type === 'end' && call) this.leave(note.failure, session);
    else if (signal.aborted) return;
    else if (note.type === 'call' && session === parent && this.isNew(note, session)) {
      this.silence = 0;
      this.answered.set(session, note);
      const hello = {
        type: 'hello',
        instance: bus.instance,
        host: hostname(),
        release: manifest.version,
        plugins: plugins.digest,
        attempts: conductor === undefined || conductor.instance === note.instance ? 0 : conductor.attempt,
      } as const;
      bus.tell(bus.subjects.of(CONDUCTOR), hello, session);
    } else if (note.type === 'welcome' && note.instance === bus.instance && call) {
      this.conductor = { instance: call.instance, attempt: note.attempt };
      this.served.set(call.instance, session);
      this.answered.clear();
      this.attempt = new Attempt(bus, session, { ...this.settings, prepare: () => this.prepare() });
    }
  }

  /** A new session of its own conductor's, a successor's call, or that of a second conductor. */
  private hearOtherCall(call: Call, session: number): void {
    const { bus, rivals } = this;
    const { timeouts, replaceable, parent, log } = this.settings;
    const isSucceeded =
      parent === undefined && this.silence > (replaceable ? OfSilence.replaced : 1) * timeouts.silence;
    if (call.instance === this.conductor?.instance || isSucceeded) {
      log.info('waiting for the conductor again');
      this.endAttempt();
      this.hearWhileWaiting(call, session);
    } else if (rivals.get(session)) bus.tell(bus.subjects.of(CONDUCTOR), { type: 'taken' }, session);
    else rivals.set(session, false);
  }

  private async prepare(): Promise<Plugins> {
    const { plugins } = this.settings;
    if (this.hasBuilt) return (await import('./reset-worker.ts')).resetWorker(nameAt(this.bus.address), plugins);
    this.hasBuilt = true;
    return plugins;
  }

  private endAttempt(): void {
    this.attempt?.end();
    this.attempt = undefined;
    this.rivals.clear();
  }

  private leave(failure: string | undefined, session: number): void {
    this.bus.tell(this.bus.subjects.of(CONDUCTOR), { type: 'goodbye' }, session);
    this.finish(failure === undefined ? undefined : new SharedFailure(failure));
  }

  private finish(error?: Error): void {
    this.endAttempt();
    this.onEnd(error);
  }
}
