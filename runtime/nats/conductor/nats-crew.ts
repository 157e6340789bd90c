import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Command, Observation } from '../../../core/actor.ts';
import { RunError } from '../../../core/errors.ts';
import type { Records } from '../../../core/records.ts';
import { formatShards, type Lineup } from '../../../scenario/placement/shards.ts';
import type { Plugins } from '../../plugins.ts';
import type { Crew, CrewListener } from '../../spread/crew.ts';
import type { Assignment, Orders, Progress } from '../../spread/terms.ts';
import { reviveObservation } from '../../wire/observation-codec.ts';
import { decodeValue, encodeValue } from '../../wire/value-codec.ts';
import { Channel, CONDUCTOR, workerAddresses } from '../bus/addresses.ts';
import { Bus } from '../bus/bus.ts';
import { Feed, followFeed } from '../bus/feed.ts';
import type { NatsAssignment } from '../bus/messages.ts';
import type { ServerAccess } from '../bus/server-access.ts';
import { MANY_NODES, type Patience } from '../patience.ts';
import { type LocalServer, startLocalServer } from './local-server.ts';
import { type LocalWorkers, startLocalWorkers } from './local-workers.ts';
import { Muster } from './muster.ts';
import { Podium } from './podium.ts';

/** More records at once could put the conductor so far behind that the server cuts it off. */
const WORKERS_AT_ONCE = 16;
/** How long the end is repeated for workers that have not answered it. */
const FAREWELL_SECONDS = { patient: 10, brief: 2 };

export interface NatsSettings {
  /** Without it, the run has a server of its own. */
  readonly access: ServerAccess | undefined;
  readonly run: string;
  readonly lineup: Lineup;
  /** False if the workers are started elsewhere. */
  readonly spawn: boolean;
  /** Set if a platform restarts this conductor and its workers. They then stay until `leave`. */
  readonly replaceable: boolean;
  readonly attempts: number;
  /** How long to wait for the server at first. */
  readonly serverSeconds: number;
  readonly patience: Patience;
  readonly plugins: Pick<Plugins, 'digest' | 'files'>;
  readonly log: Logger;
}

/** Workers that are processes on NATS, and the server and the processes that the conductor starts for them. */
export class NatsCrew implements Crew {
  private readonly hangUp = new AbortController();
  private arriving: Promise<Podium> | undefined = undefined;
  private server: LocalServer | undefined = undefined;
  private podium: Podium | undefined = undefined;
  private muster: Muster | undefined = undefined;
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
    return this.muster?.roster.ready ?? false;
  }

  get progress(): Progress[] {
    return this.muster?.roster.progress ?? [];
  }

  get commandsHaveArrived(): boolean {
    return [...this.commands.values()].every((feed) => feed.drained);
  }

  /** Goes on the bus ahead of `open`, which tells of any failure. Workers wait for as long as the conductor is there. */
  arriveEarly({ withStandIn }: { withStandIn: boolean }): void {
    this.arrive()
      .then((podium) => withStandIn && hireStandIn(podium))
      .catch(() => {});
  }

  async open(assignment: Assignment, listener: CrewListener, stopping: AbortSignal): Promise<void> {
    const { run, spawn, replaceable, attempts, patience, plugins, log } = this.settings;
    // Workers that are started elsewhere all come, whether or not there is a region for each.
    const lineup =
      'region' in this.settings.lineup && spawn ? { region: assignment.placement.workers } : this.settings.lineup;
    stopping.addEventListener('abort', () => this.hangUp.abort(stopping.reason));
    const podium = await this.arrive();
    const onSession = (): void => {
      this.commands.clear();
      this.requests = 0;
      if (spawn) this.spawnWorkers(podium, lineup);
    };
    onSession();

    log.info({ servers: podium.bus.servers, shards: formatShards(lineup) }, 'waiting for the workers');
    const large = assignment.placement.nodes.length >= MANY_NODES;
    const parcel = encodeValue({ ...assignment, lineup, large } satisfies NatsAssignment);
    const terms = { run, lineup, patience, attempts, replaceable, pluginDigest: plugins.digest, assignment: parcel };
    this.muster = new Muster(podium, { ...terms, stopping, log, onSession }, listener);
    if (large) hireStandIn(podium);
  }

  begin(): void {
    const { roster, listener, attempt } = this.muster as Muster;
    const { session } = this.podium as Podium;
    const observe = (observation: Observation): void => {
      // A parcel may have come whole just before its session ended.
      if (session === this.podium?.session) listener.onObservation(reviveObservation(observation));
    };
    for (const worker of roster.active) {
      this.commands.set(worker, new Feed(session, worker, () => listener.onNews()));
      followFeed(session, worker, observe).catch((error) => listener.onFailure(error));
    }
    this.settings.log.info({ attempt }, 'running');
  }

  order(orders: Orders): void {
    if (!this.closed) this.muster?.order(orders);
  }

  command(worker: number, command: Command): void {
    this.commands.get((this.muster as Muster).roster.addresses[worker])?.push(command);
  }

  async gather(): Promise<Records[]> {
    const { post } = (this.podium as Podium).session;
    const request = this.requests++;
    const waiting = (this.muster as Muster).roster.active;
    const parts: Records[] = [];
    const takeTurns = async (): Promise<void> => {
      for (let worker = waiting.pop(); worker !== undefined; worker = waiting.pop()) {
        parts.push(decodeValue(await post.fetch(worker, Channel.records, request)) as Records);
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
    if (this.keepsWorkers) this.podium?.adjourn();
    else await this.leave();
  }

  /** Goes off the bus. With `handOver`, the workers are left waiting for a successor. */
  leave({ failure = this.failure, handOver = false }: { failure?: string; handOver?: boolean } = {}): Promise<void> {
    this.closed = true;
    return (this.leaving ??= this.depart(failure, handOver && this.keepsWorkers));
  }

  private get keepsWorkers(): boolean {
    return this.settings.replaceable && !this.settings.spawn;
  }

  private arrive(): Promise<Podium> {
    return (this.arriving ??= this.connect());
  }

  private async connect(): Promise<Podium> {
    const { run, serverSeconds, patience, log } = this.settings;
    const { signal } = this.hangUp;
    const fail = (error: unknown): void => this.podium?.onFailure(error);
    const access = this.settings.access ?? (this.server = await startLocalServer(fail)).access;
    const bus = await Bus.open(run, CONDUCTOR, { access, patienceSeconds: serverSeconds, patience, log, signal });
    return (this.podium = new Podium(bus));
  }

  /** Every session has new processes, so that nothing is left of the last: neither a stuck worker nor a plug-in's state. */
  private spawnWorkers(podium: Podium, lineup: Lineup): void {
    const { run, patience, plugins, log } = this.settings;
    const { bus, session } = podium;
    const hiring = { access: bus.access, run, session: session.id, patience, pluginFiles: plugins.files };
    const isWanted = (): boolean => session === podium.session && !this.closed;
    const onFailure = (error: unknown): void => podium.onFailure(error);
    const onDeath = (address: number, reason: string): void => {
      try {
        if (isWanted()) this.muster?.lose({ addresses: [address], reason });
      } catch (error) {
        onFailure(error);
      }
    };
    const start = (): LocalWorkers =>
      startLocalWorkers(workerAddresses(lineup), { ...hiring, logLevel: log.level }, { onDeath, onFailure });
    this.workers = this.workers
      .then((earlier) => earlier?.stop(0))
      .then(() => (isWanted() ? start() : undefined))
      .catch((error) => void onFailure(error));
  }

  private async depart(failure: string | undefined, handOver: boolean): Promise<void> {
    const { muster, keepsWorkers } = this;
    const { lineup, spawn, patience } = this.settings;
    // Workers that nobody dismisses give up after a while. A platform would then start them again and again.
    const dismisses = !handOver && !muster?.contested && (muster !== undefined || keepsWorkers);
    const arrival = this.arriving?.catch(() => {});
    if (dismisses) await Promise.race([arrival, sleep(1000 * FAREWELL_SECONDS.patient, 0, { ref: false })]);
    this.hangUp.abort(new RunError('the run is over'));
    await arrival;
    if (dismisses) {
      const clean = failure === undefined && this.ready;
      await this.podium?.dismiss({
        failure,
        addresses: muster?.roster.addresses ?? workerAddresses(lineup),
        latecomers: keepsWorkers || !clean,
        seconds: keepsWorkers || clean ? FAREWELL_SECONDS.patient : FAREWELL_SECONDS.brief,
        outageSeconds: !spawn && clean ? patience.outage : 0,
      });
    }
    await Promise.all([this.podium?.bus.close(), this.workers.then((workers) => workers?.stop())]);
    await this.server?.stop();
  }
}

function hireStandIn({ bus }: Podium): void {
  // The bus reports its failure.
  bus.hireStandIn(bus.subjects.allWorkers).catch(() => {});
}
