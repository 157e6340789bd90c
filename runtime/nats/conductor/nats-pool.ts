import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Command, Observation } from '../../../core/actor.ts';
import { RunError } from '../../../core/errors.ts';
import type { Records } from '../../../core/records.ts';
import { formatShards, type WorkerCounts } from '../../../scenario/placement/shards.ts';
import type { Plugins } from '../../plugins/plugins.ts';
import type { WorkerPool, PoolListener } from '../../spread/worker-pool.ts';
import type { Assignment, Orders, Progress } from '../../spread/control-data.ts';
import { reviveObservation } from '../../wire/observation-codec.ts';
import { decodeValue, encodeValue } from '../../wire/value-codec.ts';
import { Channel, CONDUCTOR, workerAddresses } from '../bus/addresses.ts';
import { Bus } from '../bus/bus.ts';
import { Feed, followFeed } from '../bus/feed.ts';
import type { NatsAssignment } from '../bus/notes.ts';
import type { ServerAccess } from '../bus/server-access.ts';
import { MANY_NODES, type Timeouts } from '../timeouts.ts';
import { type LocalServer, startLocalServer } from './local-server.ts';
import { type LocalWorkers, startLocalWorkers } from './local-workers.ts';
import { Supervisor } from './supervisor.ts';
import { Announcer } from './announcer.ts';

/** More records at once could put the conductor so far behind that the server cuts it off. */
const WORKERS_AT_ONCE = 16;
/** How long the end is repeated for workers that have not answered it. */
const SHUTDOWN_SECONDS = { patient: 10, brief: 2 };

export interface NatsSettings {
  /** Without it, the run has a server of its own. */
  readonly access: ServerAccess | undefined;
  readonly run: string;
  readonly workerCounts: WorkerCounts;
  /** False if the workers are started elsewhere. */
  readonly spawn: boolean;
  /** Set if a platform restarts this conductor and its workers. They then stay until `leave`. */
  readonly replaceable: boolean;
  readonly attempts: number;
  /** How long to wait for the server at first. */
  readonly serverSeconds: number;
  readonly timeouts: Timeouts;
  readonly plugins: Pick<Plugins, 'digest' | 'files'>;
  readonly log: Logger;
}

/** Workers that are processes on NATS, and the server and the processes that the conductor starts for them. */
export class NatsPool implements WorkerPool {
  private readonly hangUp = new AbortController();
  private connecting: Promise<Announcer> | undefined = undefined;
  private server: LocalServer | undefined = undefined;
  private announcer: Announcer | undefined = undefined;
  private supervisor: Supervisor | undefined = undefined;
  private workers: Promise<LocalWorkers | undefined> = Promise.resolve(undefined);
  /** By address. */
  private readonly commands = new Map<number, Feed<Command>>();
  private requests = 0;
  /** Why the run ended, if the workers should hear of a failure. */
  private failure: string | undefined = undefined;
  private closed = false;
  private leaving: Promise<void> | undefined = undefined;

  constructor(private readonly settings: NatsSettings) {}

  get ready(): boolean {
    return this.supervisor?.registry.ready ?? false;
  }

  get progress(): Progress[] {
    return this.supervisor?.registry.progress ?? [];
  }

  get commandsHaveArrived(): boolean {
    return [...this.commands.values()].every((feed) => feed.drained);
  }

  /** Goes on the bus ahead of `open`, which tells of any failure. Workers wait for as long as the conductor is there. */
  connectEarly({ withHeartbeatThread }: { withHeartbeatThread: boolean }): void {
    this.connectOnce()
      .then((announcer) => withHeartbeatThread && addHeartbeatThread(announcer))
      .catch(() => {});
  }

  async open(assignment: Assignment, listener: PoolListener, stopping: AbortSignal): Promise<void> {
    const { run, spawn, replaceable, attempts, timeouts, plugins, log } = this.settings;
    // Workers that are started elsewhere all come, whether or not there is a region for each.
    const workerCounts =
      'region' in this.settings.workerCounts && spawn
        ? { region: assignment.placement.workers }
        : this.settings.workerCounts;
    stopping.addEventListener('abort', () => this.hangUp.abort(stopping.reason));
    const announcer = await this.connectOnce();
    const onSession = (): void => {
      this.commands.clear();
      this.requests = 0;
      if (spawn) this.spawnWorkers(announcer, workerCounts);
    };
    onSession();

    log.info({ servers: announcer.bus.servers, shards: formatShards(workerCounts) }, 'waiting for the workers');
    const large = assignment.placement.nodes.length >= MANY_NODES;
    const message = encodeValue({ ...assignment, workerCounts, large } satisfies NatsAssignment);
    const shared = {
      run,
      workerCounts,
      timeouts,
      attempts,
      replaceable,
      pluginDigest: plugins.digest,
      assignment: message,
    };
    this.supervisor = new Supervisor(announcer, { ...shared, stopping, log, onSession }, listener);
    if (large) addHeartbeatThread(announcer);
  }

  begin(): void {
    const { registry, listener, attempt } = this.supervisor as Supervisor;
    const { session } = this.announcer as Announcer;
    const observe = (observation: Observation): void => {
      // A message may have come whole just before its session ended.
      if (session === this.announcer?.session) listener.onObservation(reviveObservation(observation));
    };
    for (const worker of registry.active) {
      this.commands.set(worker, new Feed(session, worker, () => listener.onProgress()));
      followFeed(session, worker, observe).catch((error) => listener.onFailure(error));
    }
    this.settings.log.info({ attempt }, 'running');
  }

  order(orders: Orders): void {
    if (!this.closed) this.supervisor?.order(orders);
  }

  command(worker: number, command: Command): void {
    this.commands.get((this.supervisor as Supervisor).registry.addresses[worker])?.push(command);
  }

  async gather(): Promise<Records[]> {
    const { messages } = (this.announcer as Announcer).session;
    const request = this.requests++;
    const waiting = (this.supervisor as Supervisor).registry.active;
    const parts: Records[] = [];
    const takeTurns = async (): Promise<void> => {
      for (let worker = waiting.pop(); worker !== undefined; worker = waiting.pop()) {
        parts.push(decodeValue(await messages.fetch(worker, Channel.records, request)) as Records);
      }
    };
    await Promise.all(Array.from({ length: WORKERS_AT_ONCE }, takeTurns));
    return parts;
  }

  async close(failure: string | undefined): Promise<void> {
    this.closed = true;
    this.failure = failure;
    if (failure === undefined && this.ready) this.settings.log.info('the results are in');
    // If this conductor is lost before the results are saved, its successor will need the workers.
    if (this.keepsWorkers) this.announcer?.detach();
    else await this.leave();
  }

  /** Goes off the bus. With `handOver`, the workers are left waiting for a successor. */
  leave({ failure = this.failure, handOver = false }: { failure?: string; handOver?: boolean } = {}): Promise<void> {
    this.closed = true;
    return (this.leaving ??= this.disconnect(failure, handOver && this.keepsWorkers));
  }

  private get keepsWorkers(): boolean {
    return this.settings.replaceable && !this.settings.spawn;
  }

  private connectOnce(): Promise<Announcer> {
    return (this.connecting ??= this.connect());
  }

  private async connect(): Promise<Announcer> {
    const { run, serverSeconds, timeouts, log } = this.settings;
    const { signal } = this.hangUp;
    const fail = (error: unknown): void => this.announcer?.onFailure(error);
    const access = this.settings.access ?? (this.server = await startLocalServer(fail)).access;
    const bus = await Bus.open(run, CONDUCTOR, { access, timeoutSeconds: serverSeconds, timeouts, log, signal });
    return (this.announcer = new Announcer(bus));
  }

  /** Every session has new processes, so that nothing is left of the last: neither a stuck worker nor a plug-in's state. */
  private spawnWorkers(announcer: Announcer, workerCounts: WorkerCounts): void {
    const { run, timeouts, plugins, log } = this.settings;
    const { bus, session } = announcer;
    const launch = { access: bus.access, run, session: session.id, timeouts, pluginFiles: plugins.files };
    const isWanted = (): boolean => session === announcer.session && !this.closed;
    const onFailure = (error: unknown): void => announcer.onFailure(error);
    const onDeath = (address: number, reason: string): void => {
      try {
        if (isWanted()) this.supervisor?.lose({ addresses: [address], reason });
      } catch (error) {
        onFailure(error);
      }
    };
    const start = (): LocalWorkers =>
      startLocalWorkers(workerAddresses(workerCounts), { ...launch, logLevel: log.level }, { onDeath, onFailure });
    this.workers = this.workers
      .then((earlier) => earlier?.stop(0))
      .then(() => (isWanted() ? start() : undefined))
      .catch((error) => void onFailure(error));
  }

  private async disconnect(failure: string | undefined, handOver: boolean): Promise<void> {
    const { supervisor, keepsWorkers } = this;
    const { workerCounts, spawn, timeouts } = this.settings;
    // Workers that are not told of the end give up after a while. A platform would then start them again and again.
    const announcesEnd = !handOver && !supervisor?.contested && (supervisor !== undefined || keepsWorkers);
    const connection = this.connecting?.catch(() => {});
    if (announcesEnd) await Promise.race([connection, sleep(1000 * SHUTDOWN_SECONDS.patient, 0, { ref: false })]);
    this.hangUp.abort(new RunError('the run is over'));
    await connection;
    if (announcesEnd) {
      const clean = failure === undefined && this.ready;
      await this.announcer?.announceEnd({
        failure,
        addresses: supervisor?.registry.addresses ?? workerAddresses(workerCounts),
        latecomers: keepsWorkers || !clean,
        seconds: keepsWorkers || clean ? SHUTDOWN_SECONDS.patient : SHUTDOWN_SECONDS.brief,
        outageSeconds: !spawn && clean ? timeouts.outage : 0,
      });
    }
    await Promise.all([this.announcer?.bus.close(), this.workers.then((workers) => workers?.stop())]);
    await this.server?.stop();
  }
}

function addHeartbeatThread({ bus }: Announcer): void {
  // The bus reports its failure.
  bus.addHeartbeatThread(bus.subjects.allWorkers).catch(() => {});
}
