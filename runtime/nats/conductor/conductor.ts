import type { Command, Observation } from '../../../core/actor.ts';
import { messageOf } from '../../../core/errors.ts';
import { closingTime } from '../../../core/loss-notice.ts';
import type { Records } from '../../../core/records.ts';
import type { Time } from '../../../core/time.ts';
import type { RunOutcome } from '../../../results/summary.ts';
import { countWorkers, formatShards, place } from '../../../scenario/placement.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import { LocalRun } from '../../local-run.ts';
import type { RunHandle, RunSettings } from '../../run-handle.ts';
import { addressOf } from '../bus/addresses.ts';
import type { Bus } from '../bus/bus.ts';
import { Feed, followFeed } from '../bus/feed.ts';
import type { Assignment } from '../bus/messages.ts';
import { reviveObservation } from '../bus/observation-codec.ts';
import { MANY_NODES } from '../patience.ts';
import { encodeValue } from '../wire/value-codec.ts';
import { Crew, type CrewListener } from './crew.ts';
import { gatherRecords } from './gather-records.ts';
import { type NatsSettings, Venue } from './venue.ts';
import { Vigil } from './vigil.ts';

/** A run on workers over NATS. It returns at once; finding the server and the workers is part of the run. */
export class Conductor implements RunHandle, CrewListener {
  now: Time = 0;
  paused: boolean;
  speed: number;
  readonly finished: Promise<RunOutcome>;
  private readonly stopping = new AbortController();
  private readonly vigil = new Vigil();
  private readonly commands = new Map<number, Feed<Command>>();
  private readonly earlyCommands: Command[] = [];
  private readonly nodeShards: Int32Array;
  private crew: Crew | undefined = undefined;
  /** Set once every worker has built its actors. */
  private underWay = false;
  /** Why a worker asked for the stop, if one did. */
  private resignation: string | undefined = undefined;
  private requests = 0;
  private gathering: Promise<unknown> = Promise.resolve();
  private last: Promise<Records> | undefined = undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly options: RunSettings,
    private readonly settings: NatsSettings,
  ) {
    this.paused = options.paused ?? false;
    this.speed = options.speed ?? Infinity;
    this.nodeShards = place(scenario.network, settings.shards).nodes;
    this.finished = this.run();
  }

  pause(): void {
    this.paused = true;
    this.onNews();
  }

  resume(): void {
    this.paused = false;
    this.onNews();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.onNews();
  }

  stop(): void {
    this.stopping.abort();
    this.onNews();
  }

  /** While the run moves, each worker answers from where it is, which may be a round or two past `time`. */
  async snapshot(): Promise<Records> {
    const { crew } = this;
    if (crew === undefined || !this.underWay) return this.recordsAtStart();
    const settled = (): boolean =>
      this.last !== undefined || !this.paused || (this.standsStill(crew) && this.commandsHaveArrived);
    if (!settled()) await this.vigil.until(settled);
    return this.last ?? this.gather(crew);
  }

  command(command: Command): void {
    if (!this.underWay) return void this.earlyCommands.push(command);
    const node = this.scenario.network.nodes[command.node];
    if (node !== undefined) this.commands.get(addressOf(node.role, this.nodeShards[node.id]))?.push(command);
  }

  onNews(): void {
    const { crew } = this;
    if (crew !== undefined && this.underWay) {
      const { progress } = crew.roster;
      this.now = Math.min(...progress.map(({ now }) => now));
      // A command that was given during a pause must arrive before the pause ends.
      const held = crew.orders.paused && !this.commandsHaveArrived;
      const paused = this.paused || this.stopping.signal.aborted || held;
      const meetAt = paused ? Math.max(...progress.map(({ horizon }) => horizon)) : 0;
      crew.order({ paused, meetAt, speed: this.speed === Infinity ? null : this.speed });
    }
    this.vigil.check();
  }

  onResignation(reason: string): void {
    if (this.stopping.signal.aborted) return;
    this.resignation = reason;
    this.settings.log.error(reason);
    this.stop();
  }

  onFailure(error: unknown): void {
    this.vigil.fail(error);
  }

  private async run(): Promise<RunOutcome> {
    const { signal } = this.stopping;
    const venue = new Venue(this.settings);
    const deadline = performance.now() + this.settings.startSeconds * 1000;
    let failure: string | undefined;
    try {
      const bus = await venue.open(signal, (error) => this.onFailure(error));
      const crew = (this.crew = this.callCrew(bus, deadline));
      await this.vigil.until(() => crew.roster.ready || signal.aborted);
      return await (crew.roster.ready ? this.conduct(crew) : this.outcomeAtStart());
    } catch (error) {
      if (error === signal.reason) return await this.outcomeAtStart();
      this.onFailure(error);
      failure = messageOf(error);
      throw error;
    } finally {
      await this.crew?.dismiss(failure ?? this.resignation);
      await venue.close();
    }
  }

  private callCrew(bus: Bus, deadline: number): Crew {
    const { network, bundle } = this.scenario;
    const { run, shards, startSeconds, plugins, log } = this.settings;
    const { inspect, capture } = this.options;
    const large = network.nodes.length >= MANY_NODES;
    const assignment: Assignment = {
      bundle,
      shards,
      taps: { inspect, capture },
      paced: this.speed !== Infinity,
      large,
    };
    log.info({ servers: bus.servers, shards: formatShards(shards) }, 'waiting for the workers');
    const terms = { run, shards, startSeconds, deadline, pluginDigest: plugins.digest };
    const crew = new Crew(bus, { ...terms, assignment: encodeValue(assignment) }, this);
    if (large) bus.hireStandIn(bus.subjects.allWorkers).catch((error) => this.onFailure(error));
    return crew;
  }

  private async conduct(crew: Crew): Promise<RunOutcome> {
    const { bus, roster } = crew;
    const { duration } = this.scenario.network;
    const end = closingTime(this.scenario.network);
    const { log, shards } = this.settings;
    const observe = (observation: Observation): void => this.options.onObservation?.(reviveObservation(observation));
    for (const worker of roster.active) {
      this.commands.set(worker, new Feed(bus, worker, () => this.onNews()));
      followFeed(bus, worker, observe).catch((error) => this.onFailure(error));
    }
    this.underWay = true;
    for (const command of this.earlyCommands.splice(0)) this.command(command);
    log.info('running');
    const began = performance.now();

    await this.vigil.until(() => roster.allAt(end, 0) || (this.stopping.signal.aborted && this.standsStill(crew)));
    const records = await (this.last = this.gather(crew));
    log.info({ complete: records.time >= duration }, 'the results are in');
    return {
      records,
      complete: records.time >= duration,
      workers: countWorkers(shards),
      wallSeconds: (performance.now() - began) / 1000,
      lagSeconds: Math.max(...roster.progress.map(({ lagSeconds }) => lagSeconds)),
    };
  }

  private get commandsHaveArrived(): boolean {
    return [...this.commands.values()].every((feed) => feed.drained);
  }

  private standsStill({ orders, roster }: Crew): boolean {
    return orders.paused && roster.allAt(orders.meetAt, orders.serial);
  }

  private gather({ bus, roster }: Crew): Promise<Records> {
    const records = this.vigil.race(this.gathering.then(() => gatherRecords(bus, roster.active, this.requests++)));
    this.gathering = records.catch(() => {});
    return records;
  }

  /** Before the first event every actor's records are empty, and no worker is needed to say so. */
  private async recordsAtStart(): Promise<Records> {
    const run = new LocalRun(this.scenario.network, { paused: true });
    for (const command of this.earlyCommands) run.command(command);
    run.stop();
    return (await run.finished).records;
  }

  private async outcomeAtStart(): Promise<RunOutcome> {
    return { records: await this.recordsAtStart(), complete: false, workers: 0, wallSeconds: 0, lagSeconds: 0 };
  }
}
