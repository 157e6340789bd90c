import type { Command, Observation } from '../../core/actor.ts';
import { messageOf } from '../../core/errors.ts';
import { closingTime } from '../../core/loss-notice.ts';
import type { Records } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import type { RunOutcome } from '../../results/summary.ts';
import type { Placement } from '../../scenario/placement/placement.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { LocalRun } from '../local-run.ts';
import type { Restart, RunHandle, RunSettings } from '../run-handle.ts';
import type { WorkerPool, PoolListener } from './worker-pool.ts';
import { FIRST_ORDERS } from './control-data.ts';
import { Waiter } from './waiter.ts';

/** Ends the waits of an attempt that has been given up. */
const STARTED_OVER = Symbol('started over');

/** A run on several workers. It returns at once; finding the workers is part of the run. */
export class Conductor implements RunHandle, PoolListener {
  now: Time = 0;
  paused: boolean;
  speed: number;
  readonly finished: Promise<RunOutcome>;
  private readonly stopping = new AbortController();
  private waiter = new Waiter();
  private attempt = 1;
  /** For an attempt to begin with: those that came early, and every host that has been watched. */
  private readonly earlyCommands: Command[] = [];
  private orders = FIRST_ORDERS;
  /** Set once every worker has built its actors. */
  private underWay = false;
  /** Why a worker asked for the stop, if one did. */
  private stopReason: string | undefined = undefined;
  private gathering: Promise<unknown> = Promise.resolve();
  private last: Promise<Records> | undefined = undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly options: RunSettings,
    private readonly placement: Placement,
    private readonly pool: WorkerPool,
  ) {
    this.paused = options.paused ?? false;
    this.speed = options.speed ?? Infinity;
    this.finished = this.run();
  }

  pause(): void {
    this.paused = true;
    this.onProgress();
  }

  resume(): void {
    this.paused = false;
    this.onProgress();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.onProgress();
  }

  stop(): void {
    this.stopping.abort();
    this.onProgress();
  }

  /** While the run moves, each worker answers from where it is, which may be a little past `time`. */
  async snapshot(): Promise<Records> {
    if (!this.underWay) return this.recordsAtStart();
    const settled = (): boolean =>
      this.last !== undefined || !this.paused || (this.standsStill && this.pool.commandsHaveArrived);
    try {
      if (!settled()) await this.waiter.until(settled);
      return await (this.last ?? this.gather());
    } catch (error) {
      if (error === STARTED_OVER) return this.snapshot();
      throw error;
    }
  }

  command(command: Command): void {
    if (!this.underWay || command.type === 'watch') this.earlyCommands.push(command);
    if (this.underWay) this.passOn(command);
  }

  onProgress(): void {
    if (this.underWay) {
      const { progress, commandsHaveArrived } = this.pool;
      const { orders } = this;
      this.now = Math.min(this.scenario.network.duration, ...progress.map(({ now }) => now));
      // A command that was given during a pause must arrive before the pause ends.
      const paused = this.paused || this.stopping.signal.aborted || (orders.paused && !commandsHaveArrived);
      const meetAt = paused ? Math.max(...progress.map(({ horizon }) => horizon)) : 0;
      const speed = this.speed === Infinity ? null : this.speed;
      if (speed !== orders.speed || paused !== orders.paused || meetAt !== orders.meetAt) {
        this.pool.order((this.orders = { serial: orders.serial + 1, speed, paused, meetAt }));
      }
    }
    this.waiter.check();
  }

  onObservation(observation: Observation): void {
    this.options.onObservation?.(observation);
  }

  onStopRequest(reason: string): boolean {
    if (this.stopping.signal.aborted) return false;
    this.stopReason = reason;
    this.stop();
    return true;
  }

  onRestart(restart: Restart): void {
    if (this.waiter.failed) return;
    this.waiter.fail(STARTED_OVER);
    this.waiter = new Waiter();
    this.attempt = restart.attempt;
    this.now = 0;
    this.underWay = false;
    this.orders = FIRST_ORDERS;
    this.last = undefined;
    this.gathering = Promise.resolve();
    this.options.onRestart?.(restart);
  }

  onFailure(error: unknown): void {
    this.waiter.fail(error);
  }

  private async run(): Promise<RunOutcome> {
    const { pool, placement } = this;
    const { signal } = this.stopping;
    const { inspect, capture } = this.options;
    const paced = this.speed !== Infinity;
    let failure: string | undefined;
    try {
      await pool.open({ bundle: this.scenario.bundle, placement, taps: { inspect, capture }, paced }, this, signal);
      for (;;) {
        try {
          await this.waiter.until(() => pool.ready || signal.aborted);
          return await (pool.ready ? this.coordinate() : this.outcomeAtStart());
        } catch (error) {
          if (error !== STARTED_OVER) throw error;
        }
      }
    } catch (error) {
      if (error === signal.reason) return await this.outcomeAtStart();
      this.onFailure(error);
      failure = messageOf(error);
      throw error;
    } finally {
      await pool.close(failure ?? this.stopReason);
    }
  }

  private async coordinate(): Promise<RunOutcome> {
    const { pool } = this;
    const { network } = this.scenario;
    const end = closingTime(network);
    pool.begin?.();
    this.underWay = true;
    for (const command of this.earlyCommands) this.passOn(command);
    const began = performance.now();
    this.onProgress();

    await this.waiter.until(() => this.allAt(end, 0) || (this.stopping.signal.aborted && this.standsStill));
    const records = await (this.last = this.gather(true));
    return {
      records,
      complete: records.time >= network.duration,
      workers: this.placement.workers,
      attempts: this.attempt,
      wallSeconds: (performance.now() - began) / 1000,
      lagSeconds: Math.max(...pool.progress.map(({ lagSeconds }) => lagSeconds)),
    };
  }

  private passOn(command: Command): void {
    const worker: number | undefined = this.placement.nodes[command.node];
    if (worker !== undefined) this.pool.command(worker, command);
  }

  private get standsStill(): boolean {
    return this.orders.paused && this.allAt(this.orders.meetAt, this.orders.serial);
  }

  /** Whether every actor stands at `time`, under orders no older than `serial`, with nothing left to hand over. */
  private allAt(time: Time, serial: number): boolean {
    return this.pool.progress.every(({ now, obeying, drained }) => now === time && obeying >= serial && drained);
  }

  private async gather(isLast = false): Promise<Records> {
    const { waiter } = this;
    const gathering = waiter.race(this.gathering.then(() => (waiter.failed ? [] : this.pool.gather(isLast))));
    this.gathering = gathering.catch(() => {});
    const parts = await gathering;
    return {
      time: Math.min(...parts.map(({ time }) => time)),
      nodes: parts.flatMap(({ nodes }) => nodes).sort((a, b) => a.node - b.node),
      links: parts.flatMap(({ links }) => links).sort((a, b) => a.link - b.link),
      cells: parts.flatMap(({ cells }) => cells).sort((a, b) => a.cell - b.cell),
    };
  }

  /** Before the first event every actor's records are empty, and no worker is needed to say so. */
  private async recordsAtStart(): Promise<Records> {
    const run = new LocalRun(this.scenario.network, { paused: true });
    for (const command of this.earlyCommands) run.command(command);
    run.stop();
    return (await run.finished).records;
  }

  private async outcomeAtStart(): Promise<RunOutcome> {
    const records = await this.recordsAtStart();
    return { records, complete: false, workers: 0, attempts: this.attempt, wallSeconds: 0, lagSeconds: 0 };
  }
}
