import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command } from '../core/actor.ts';
import { hasOutsiders } from '../core/gateway.ts';
import type { Network } from '../core/network.ts';
import type { Records } from '../core/records.ts';
import type { Time } from '../core/time.ts';
import { Emulation } from '../engine/emulation.ts';
import type { RunOutcome } from '../results/summary.ts';
import { PACED_WINDOW, Pacer, PUNCTUAL_WINDOW, TURN_MILLISECONDS } from './pacer.ts';
import type { RunHandle, RunSettings } from './run-handle.ts';

/** Node reads 32 datagrams from a socket in one turn. After half as many, more may well be waiting. */
const FULL_READ = 16;

/** Hosts an emulation on this thread: it gives the event loop its turns, and can keep to the wall clock. */
export class LocalRun implements RunHandle {
  readonly finished: Promise<RunOutcome>;
  private readonly emulation: Emulation;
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
    const window = this.punctual ? PUNCTUAL_WINDOW : this.pacer.paced ? PACED_WINDOW : undefined;
    this.emulation = new Emulation(network, { ...options, window });
    if (this.pacer.paced) this.emulation.keepInStep();
    this.finished = this.run();
  }

  get now(): Time {
    return this.emulation.now;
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
    this.emulation.keepInStep();
    this.pacer.restart(this.now, { speed });
  }

  async snapshot(): Promise<Records> {
    this.emulation.keepInStep();
    while (this.now < this.emulation.meetingTime && !this.stopped) await Promise.race([nextTurn(), this.finished]);
    return this.emulation.record();
  }

  command(command: Command): void {
    this.emulation.obey(command, command.type === 'watch' ? this.now : Math.max(this.now, this.wallTime));
    this.inputs++;
    this.pacer.wake();
  }

  stop(complete = false): void {
    this.emulation.keepInStep();
    this.stopped = true;
    this.complete = complete;
    this.pacer.wake();
  }

  private async run(): Promise<RunOutcome> {
    await nextTurn();
    const began = performance.now();
    const { duration } = this.network;
    // The opening of many flows must not hold up an outside program's first packets.
    if (this.punctual) this.emulation.advance(this.emulation.width);
    this.pacer.restart(this.now);
    while (this.now < (this.stopped ? this.emulation.meetingTime : duration)) {
      const isBusy = this.advance() || this.inputs >= FULL_READ;
      this.inputs = 0;
      const due = this.emulation.nextWindowStart + this.emulation.width;
      await (isBusy ? nextTurn() : this.pacer.rest(due, this.punctual));
    }
    return {
      records: this.now >= duration ? this.emulation.finish() : this.emulation.record(),
      complete: this.complete || this.now >= duration,
      workers: 0,
      wallSeconds: (performance.now() - began) / 1000,
      lagSeconds: this.pacer.lagSeconds,
    };
  }

  /** Runs for one turn, and says whether more is due at once. */
  private advance(): boolean {
    const { emulation, pacer } = this;
    const { width } = emulation;
    const { duration } = this.network;
    if (pacer.paused) emulation.keepInStep();
    const allowed = this.stopped ? 0 : Math.floor(pacer.allowed / width) * width;
    const limit = Math.min(duration, Math.max(allowed, emulation.meetingTime));
    pacer.noteProgress(Math.max(this.now, emulation.nextWindowStart));
    emulation.advance(limit, performance.now() + TURN_MILLISECONDS);
    pacer.noteProgress(this.now);
    return this.now < limit || limit === duration;
  }
}
