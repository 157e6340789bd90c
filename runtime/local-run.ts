import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Command, Observation } from '../core/actor.ts';
import type { Network } from '../core/network.ts';
import type { Records } from '../core/records.ts';
import { Scheduler } from '../core/scheduler.ts';
import type { Time } from '../core/time.ts';
import type { RunOutcome } from '../results/summary.ts';
import { LinkStage } from './link-stage.ts';
import { NodeStage } from './node-stage.ts';
import { PACED_WINDOW, Pacer, WIDEST_WINDOW } from './pacer.ts';
import type { RunHandle, RunSettings } from './run-handle.ts';

/** How long the run may keep signals, progress and the live view waiting. */
const TURN_MILLISECONDS = 20;

/** Every actor of a network, in this process. */
class Ensemble {
  readonly scheduler: Scheduler;
  readonly nodes: NodeStage;
  private readonly links: LinkStage;

  constructor(network: Network, width: Time, options: RunSettings) {
    const observe = (observation: Observation): void => options.onObservation?.(observation);
    this.scheduler = new Scheduler(network, Math.min(width, network.lookahead));
    this.links = new LinkStage(network, network.links.keys(), this.scheduler, options, observe);
    this.nodes = new NodeStage(network, network.nodes.keys(), this.scheduler, this.links, options, observe);
  }

  record(time: Time): Records {
    return { time, nodes: this.nodes.record(time), links: this.links.record() };
  }
}

/** Runs a network without a break. The result does not depend on `width`. */
export function runToEnd(network: Network, options: RunSettings = {}, width: Time = WIDEST_WINDOW): Records {
  const ensemble = new Ensemble(network, width, options);
  ensemble.scheduler.runUntil(Infinity);
  return ensemble.record(network.duration);
}

/** A run in this process that gives the event loop its turns. */
export class LocalRun implements RunHandle {
  now: Time = 0;
  readonly finished: Promise<RunOutcome>;
  private readonly ensemble: Ensemble;
  private readonly pacer: Pacer;
  private stopped = false;
  /** Windows between two looks at the wall clock; it adapts to their cost. */
  private stride = 1;

  constructor(
    private readonly network: Network,
    options: RunSettings = {},
  ) {
    this.pacer = new Pacer(options.speed ?? Infinity, options.paused ?? false);
    this.ensemble = new Ensemble(network, this.pacer.paced ? PACED_WINDOW : WIDEST_WINDOW, options);
    this.finished = this.run();
  }

  get paused(): boolean {
    return this.pacer.paused;
  }

  get speed(): number {
    return this.pacer.speed;
  }

  pause(): void {
    this.pacer.restart(this.now, { paused: true });
  }

  resume(): void {
    this.pacer.restart(this.now, { paused: false });
  }

  setSpeed(speed: number): void {
    this.pacer.restart(this.now, { speed });
  }

  async snapshot(): Promise<Records> {
    return this.ensemble.record(this.now);
  }

  command(command: Command): void {
    this.ensemble.nodes.obey(command, this.now);
  }

  stop(): void {
    this.stopped = true;
  }

  private async run(): Promise<RunOutcome> {
    await nextTurn();
    const began = performance.now();
    const { duration } = this.network;
    this.pacer.restart(0);
    while (this.now < duration && !this.stopped) {
      if (this.advance()) await nextTurn();
      else await sleep(this.paused ? TURN_MILLISECONDS : 1);
    }
    if (this.now >= duration) this.ensemble.scheduler.runUntil(Infinity);
    return {
      records: this.ensemble.record(this.now),
      complete: this.now >= duration,
      workers: 0,
      wallSeconds: (performance.now() - began) / 1000,
      lagSeconds: this.pacer.lagSeconds,
    };
  }

  /** Runs for one turn, and says whether more is due at once. */
  private advance(): boolean {
    const { scheduler } = this.ensemble;
    const { width } = scheduler;
    const limit = Math.min(this.network.duration, Math.floor(this.pacer.allowed / width) * width);
    const turnEnds = performance.now() + TURN_MILLISECONDS;
    for (let wall = performance.now(); this.now < limit && wall < turnEnds;) {
      const before = wall;
      const target = Math.min(limit, scheduler.nextWindowStart + this.stride * width);
      scheduler.runUntil(target);
      this.now = target;
      wall = performance.now();
      this.stride = wall - before < 1 ? Math.min(2 * this.stride, 256) : Math.ceil(this.stride / 2);
    }
    this.pacer.noteProgress(this.now);
    return this.now < limit;
  }
}
