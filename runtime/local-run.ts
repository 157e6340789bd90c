import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command } from '../core/actor.ts';
import { hasOutsiders } from '../core/gateway.ts';
import type { Network } from '../core/network.ts';
import type { Records } from '../core/records.ts';
import type { Time } from '../core/time.ts';
import type { RunOutcome } from '../results/summary.ts';
import { PACED_WINDOW, Pacer, PUNCTUAL_WINDOW, TURN_MILLISECONDS, WIDEST_WINDOW } from './pacer.ts';
import type { RunHandle, RunSettings } from './run-handle.ts';
import { Ensemble, wholeCast } from './ensemble.ts';

/** Node reads 32 datagrams from a socket in one turn. After half as many, more may well be waiting. */
const FULL_READ = 16;

/** A run on this thread that gives the event loop its turns. */
export class LocalRun implements RunHandle {
  now: Time = 0;
  readonly finished: Promise<RunOutcome>;
  private readonly ensemble: Ensemble;
  private readonly width: Time;
  private readonly pacer: Pacer;
  /** Whether outside programs see when its packets come and go. */
  private readonly punctual: boolean;
  private stopped = false;
  private complete = false;
  /** In this turn. */
  private inputs = 0;

  constructor(
    private readonly network: Network,
    options: RunSettings = {},
  ) {
    this.pacer = new Pacer(options.speed ?? Infinity, options.paused ?? false);
    this.punctual = this.pacer.paced && hasOutsiders(network);
    const cast = wholeCast(network, this.punctual ? PUNCTUAL_WINDOW : this.pacer.paced ? PACED_WINDOW : WIDEST_WINDOW);
    this.width = cast.width;
    this.ensemble = new Ensemble(network, cast, options, (observation) => options.onObservation?.(observation));
    if (this.pacer.paced) this.ensemble.keepInStep();
    this.finished = this.run();
  }

  get paused(): boolean {
    return this.pacer.paused;
  }

  get speed(): number {
    return this.pacer.speed;
  }

  get wallTime(): Time {
    return this.pacer.paced ? Math.floor(this.pacer.allowed) : this.now;
  }

  pause(): void {
    this.pacer.restart(this.now, { paused: true });
  }

  resume(): void {
    this.pacer.restart(this.now, { paused: false });
  }

  setSpeed(speed: number): void {
    this.ensemble.keepInStep();
    this.pacer.restart(this.now, { speed });
  }

  async snapshot(): Promise<Records> {
    this.ensemble.keepInStep();
    while (this.now < this.meetingTime && !this.stopped) await Promise.race([nextTurn(), this.finished]);
    return this.ensemble.record(this.now);
  }

  command(command: Command): void {
    this.ensemble.obey(command, command.type === 'watch' ? this.now : Math.max(this.now, this.wallTime));
    this.inputs++;
    this.pacer.wake();
  }

  stop(complete = false): void {
    this.ensemble.keepInStep();
    this.stopped = true;
    this.complete = complete;
    this.pacer.wake();
  }

  /** When the other nodes will have caught up with those that ran ahead. */
  private get meetingTime(): Time {
    return Math.min(this.network.duration, Math.ceil(this.ensemble.horizon / this.width) * this.width);
  }

  private async run(): Promise<RunOutcome> {
    await nextTurn();
    const began = performance.now();
    const { duration } = this.network;
    // The opening of many flows must not hold up an outside program's first packets.
    if (this.punctual) this.now = this.ensemble.run(0, this.width, Infinity);
    this.pacer.restart(this.now);
    while (this.now < (this.stopped ? this.meetingTime : duration)) {
      const isBusy = this.advance() || this.inputs >= FULL_READ;
      this.inputs = 0;
      const due = Math.min(duration, this.ensemble.nextWindowStart) + this.width;
      await (isBusy ? nextTurn() : this.pacer.rest(due, this.punctual));
    }
    // All that is left by the end are notices of loss.
    if (this.now >= duration) this.ensemble.run(0, Infinity, Infinity);
    return {
      records: this.ensemble.record(this.now),
      complete: this.complete || this.now >= duration,
      workers: 0,
      wallSeconds: (performance.now() - began) / 1000,
      lagSeconds: this.pacer.lagSeconds,
    };
  }

  /** Runs for one turn, and says whether more is due at once. */
  private advance(): boolean {
    const { width, pacer } = this;
    const { duration } = this.network;
    if (pacer.paused) this.ensemble.keepInStep();
    const allowed = this.stopped ? 0 : Math.floor(pacer.allowed / width) * width;
    const limit = Math.min(duration, Math.max(allowed, this.meetingTime));
    pacer.noteProgress(Math.max(this.now, Math.min(duration, this.ensemble.nextWindowStart)));
    if (this.now < limit) this.now = this.ensemble.run(0, limit, performance.now() + TURN_MILLISECONDS);
    pacer.noteProgress(this.now);
    return this.now < limit || limit === duration;
  }
}
