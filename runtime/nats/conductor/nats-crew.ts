import { randomInt } from 'node:crypto';
import type { Logger } from 'pino';
import type { Command, Observation } from '../../../core/actor.ts';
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
import { MANY_NODES } from '../patience.ts';
import { type LocalServer, startLocalServer } from './local-server.ts';
import { type LocalWorkers, startLocalWorkers } from './local-workers.ts';
import { Muster } from './muster.ts';

const LAST_SESSION = 0xffff_ffff_ffff;
/** More records at once could put the conductor so far behind that the server cuts it off. */
const WORKERS_AT_ONCE = 16;

export interface NatsSettings {
  /** Without it, the run has a server of its own. */
  readonly access: ServerAccess | undefined;
  readonly run: string;
  readonly lineup: Lineup;
  /** False if the workers are started elsewhere. */
  readonly spawn: boolean;
  /** How long to wait for the server, and how long for the workers. Both count from the start. */
  readonly serverSeconds: number;
  readonly startSeconds: number;
  readonly plugins: Pick<Plugins, 'digest' | 'files'>;
  readonly log: Logger;
}

/** Workers that are processes on NATS, and the server and the processes that the conductor starts for them. */
export class NatsCrew implements Crew {
  private server: LocalServer | undefined = undefined;
  private workers: LocalWorkers | undefined = undefined;
  private muster: Muster | undefined = undefined;
  /** By address. */
  private readonly commands = new Map<number, Feed<Command>>();
  private requests = 0;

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

  async open(assignment: Assignment, listener: CrewListener, signal: AbortSignal): Promise<void> {
    const { run, lineup, spawn, serverSeconds, startSeconds, plugins, log } = this.settings;
    const deadline = performance.now() + startSeconds * 1000;
    const fail = (error: unknown): void => listener.onFailure(error);
    const access = this.settings.access ?? { urls: [(this.server = await startLocalServer(fail)).url] };
    const bus = await Bus.open(run, CONDUCTOR, { access, patienceSeconds: serverSeconds, log, signal });
    const session = (bus.session = randomInt(1, LAST_SESSION));
    const hiring = { access, run, session, startSeconds, pluginFiles: plugins.files, logLevel: log.level };
    if (spawn) this.workers = startLocalWorkers(workerAddresses(lineup), hiring, fail);

    log.info({ servers: bus.servers, shards: formatShards(lineup) }, 'waiting for the workers');
    const large = assignment.placement.nodes.length >= MANY_NODES;
    const parcel = encodeValue({ ...assignment, lineup, large } satisfies NatsAssignment);
    const terms = { run, lineup, startSeconds, deadline, pluginDigest: plugins.digest, assignment: parcel, log };
    this.muster = new Muster(bus, terms, listener);
    if (large) bus.hireStandIn(bus.subjects.allWorkers).catch(fail);
  }

  begin(): void {
    const { bus, roster, listener } = this.muster as Muster;
    const observe = (observation: Observation): void => listener.onObservation(reviveObservation(observation));
    for (const worker of roster.active) {
      this.commands.set(worker, new Feed(bus, worker, () => listener.onNews()));
      followFeed(bus, worker, observe).catch((error) => listener.onFailure(error));
    }
    this.settings.log.info('running');
  }

  order(orders: Orders): void {
    this.muster?.order(orders);
  }

  command(worker: number, command: Command): void {
    this.commands.get((this.muster as Muster).roster.addresses[worker])?.push(command);
  }

  async gather(): Promise<Records[]> {
    const { bus, roster } = this.muster as Muster;
    const request = this.requests++;
    const waiting = roster.active;
    const parts: Records[] = [];
    const takeTurns = async (): Promise<void> => {
      for (let worker = waiting.pop(); worker !== undefined; worker = waiting.pop()) {
        parts.push(decodeValue(await bus.post.fetch(worker, Channel.records, request)) as Records);
      }
    };
    await Promise.all(Array.from({ length: WORKERS_AT_ONCE }, takeTurns));
    return parts;
  }

  async close(failure: string | undefined): Promise<void> {
    if (failure === undefined && this.ready) this.settings.log.info('the results are in');
    await this.muster?.dismiss(failure);
    await Promise.all([this.muster?.bus.close(), this.workers?.stop()]);
    await this.server?.stop();
  }
}
