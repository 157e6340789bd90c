import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Logger } from 'pino';
import { messageOf, RunError } from '../../../core/errors.ts';
import manifest from '../../../package.json' with { type: 'json' };
import { openBundle } from '../../../scenario/load-scenario.ts';
import { countWorkers, type WorkerRole } from '../../../scenario/placement/shards.ts';
import { failureText } from '../../plugin-failure.ts';
import type { Plugins } from '../../plugins.ts';
import { FIRST_ORDERS } from '../../spread/terms.ts';
import { addressOf, Channel, CONDUCTOR, nameAt } from '../bus/addresses.ts';
import { Bus, type BusListener } from '../bus/bus.ts';
import type { NatsAssignment, Note } from '../bus/messages.ts';
import type { ServerAccess } from '../bus/server-access.ts';
import { CONDUCTOR_SILENCE_SECONDS } from '../patience.ts';
import { decodeValue } from '../../wire/value-codec.ts';
import { Engagement } from './engagement.ts';

const HEARTBEAT_MILLISECONDS = 100;
const SLOWEST_HEARTBEAT_MILLISECONDS = 1000;
/** Beyond this many workers, each beats more slowly. */
const WORKERS_AT_FULL_RATE = 16;
const LONGEST_FAILURE = 1000;

interface WorkerSettings {
  readonly access: ServerAccess;
  readonly run: string;
  readonly role: WorkerRole;
  readonly shard: number;
  readonly startSeconds: number;
  readonly plugins: Pick<Plugins, 'protocols' | 'digest'>;
  readonly log: Logger;
  /** Its reason names the signal that asks the worker to end. */
  readonly signal: AbortSignal;
  /** The session of the conductor that started this worker, if one did. Its parent then watches over it. */
  readonly parent?: number;
}

/** A failure that the conductor knows of. */
export class SharedFailure extends RunError {}

/** Serves one shard of one run. It resolves when the conductor has the results, and otherwise throws a RunError. */
export async function serve(settings: WorkerSettings): Promise<void> {
  const { access, run, role, shard, startSeconds, log, signal } = settings;
  const deadline = performance.now() + startSeconds * 1000;
  const address = addressOf(role, shard);
  const bus = await Bus.open(run, address, { access, patienceSeconds: startSeconds, log, signal }).catch((error) => {
    throw signal.aborted ? stoppedEarly(address, signal) : error;
  });
  log.info({ servers: bus.servers }, 'waiting for the conductor');
  try {
    await new Promise<void>((resolve, reject) => {
      bus.listen(new Worker(bus, settings, deadline, (error) => (error ? reject(error) : resolve())));
      bus.subscribe(bus.subjects.allWorkers);
    });
    log.info('the run is over');
  } finally {
    await bus.close();
  }
}

function stoppedEarly(address: number, signal: AbortSignal): RunError {
  return new RunError(`${nameAt(address)} got ${signal.reason} before it had joined a run`);
}

/** A worker's dealings with the conductor. */
class Worker implements BusListener {
  private readonly instance = randomUUID();
  /** The sessions whose calls it has answered. */
  private readonly callers = new Set<number>();
  private engagement: Engagement | undefined = undefined;
  private orders = FIRST_ORDERS;
  private failure: string | undefined = undefined;
  private serial = 0;
  private silence = 0;
  private sinceStatus = 0;
  private heartbeat = HEARTBEAT_MILLISECONDS;

  constructor(
    private readonly bus: Bus,
    private readonly settings: WorkerSettings,
    private readonly deadline: number,
    private readonly onEnd: (error?: Error) => void,
  ) {}

  onNote(note: Note, from: number, session: number): void {
    const { bus } = this;
    if (from !== CONDUCTOR) return;
    if (bus.session === 0) return this.hearAsStranger(note, session);
    if (session !== bus.session) {
      if (note.type === 'call') bus.tell(bus.subjectOf(CONDUCTOR), { type: 'taken' }, session);
      return;
    }
    this.silence = 0;
    if (note.type === 'end') this.leave(note.failure, session);
    if (note.type !== 'orders' || note.serial <= this.orders.serial) return;
    this.orders = note;
    this.engagement?.shard.follow(note);
    this.report();
  }

  onTick(milliseconds: number): void {
    const { bus } = this;
    const { run, startSeconds, signal, parent } = this.settings;
    if (bus.session === 0) {
      if (signal.aborted) this.finish(stoppedEarly(bus.address, signal));
      if (performance.now() < this.deadline) return;
      const advice = 'check that both have the same --run and --nats-url, or raise --start-timeout';
      return this.finish(new RunError(`no conductor of run "${run}" called within ${startSeconds} s; ${advice}`));
    }
    if ((this.sinceStatus += milliseconds) >= this.heartbeat) this.report();
    if ((this.silence += milliseconds) < CONDUCTOR_SILENCE_SECONDS * 1000 || parent !== undefined) return;
    const culprit = bus.connected ? `the conductor of run "${run}"` : `the NATS server at ${bus.servers}`;
    this.finish(new RunError(this.failure ?? `${culprit} has been silent for ${CONDUCTOR_SILENCE_SECONDS} s`));
  }

  onFailure(error: unknown): void {
    this.settings.log.debug({ err: error }, 'failed');
    const message = error instanceof RunError ? failureText(error) : `${nameAt(this.bus.address)}: ${messageOf(error)}`;
    if (this.bus.session === 0 || !this.bus.connected) return this.finish(new RunError(message));
    this.failure ??= message.slice(0, LONGEST_FAILURE);
    this.report();
  }

  private finish(error?: Error): void {
    this.engagement?.shard.dismiss();
    this.onEnd(error);
  }

  private hearAsStranger(note: Note, session: number): void {
    const { bus, instance } = this;
    const { parent = session, plugins } = this.settings;
    if (note.type === 'call' && session === parent) {
      this.callers.add(session);
      const hello = {
        type: 'hello',
        instance,
        host: hostname(),
        release: manifest.version,
        plugins: plugins.digest,
      } as const;
      bus.tell(bus.subjectOf(CONDUCTOR), hello, session);
    } else if (note.type === 'welcome' && note.instance === instance) {
      bus.session = session;
      this.engage().catch((error) => this.onFailure(error));
    } else if (note.type === 'end' && this.callers.has(session)) this.leave(note.failure, session);
  }

  private async engage(): Promise<void> {
    const { bus } = this;
    const { plugins, log } = this.settings;
    const assignment = decodeValue(await bus.post.fetch(CONDUCTOR, Channel.assignment, 0)) as NatsAssignment;
    if (assignment.large) await bus.hireStandIn(bus.subjectOf(CONDUCTOR));
    const network = openBundle(assignment.bundle, plugins.protocols);
    const crowding = Math.max(1, countWorkers(assignment.lineup) / WORKERS_AT_FULL_RATE);
    this.heartbeat = Math.min(SLOWEST_HEARTBEAT_MILLISECONDS, HEARTBEAT_MILLISECONDS * crowding);
    const engagement = (this.engagement = new Engagement(network, assignment, bus, () => this.report()));
    const { shard, neighbours } = engagement;
    log.info({ scenario: network.name, actors: shard.actors, neighbours }, 'ready');
    shard.follow(this.orders);
    this.report();
    await engagement.run();
  }

  private report(): void {
    const { bus, engagement, failure } = this;
    const { signal } = this.settings;
    this.sinceStatus = 0;
    bus.tell(bus.subjectOf(CONDUCTOR), {
      type: 'status',
      serial: ++this.serial,
      progress: engagement?.progress,
      failure,
      signal: signal.aborted ? String(signal.reason) : undefined,
    });
  }

  private leave(failure: string | undefined, session: number): void {
    this.bus.tell(this.bus.subjectOf(CONDUCTOR), { type: 'goodbye' }, session);
    this.finish(failure === undefined ? undefined : new SharedFailure(failure));
  }
}
