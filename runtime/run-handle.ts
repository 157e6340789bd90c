import type { Command, Observation } from '../core/actor.ts';
import type { Records } from '../core/records.ts';
import type { Time } from '../core/time.ts';
import type { Taps } from '../engine/taps.ts';
import type { RunOutcome } from '../results/summary.ts';

/** A run on NATS has lost a process, and goes back to time 0. */
export interface Restart {
  /** The one that begins, counting from 1. */
  readonly attempt: number;
  /** The most that the run may make. */
  readonly attempts: number;
  readonly reason: string;
}

export interface RunSettings extends Taps {
  /** Virtual seconds for each second of the wall clock. The default, Infinity, is as fast as it goes. */
  readonly speed?: number;
  readonly paused?: boolean;
  /** One node's or one link's observations come in order. */
  onObservation?(observation: Observation): void;
  /** All that has been observed so far will come again. */
  onRestart?(restart: Restart): void;
}

/** A run under way, in this process or on workers. */
export interface RunHandle {
  /** Every actor has got at least this far. */
  readonly now: Time;
  readonly paused: boolean;
  readonly speed: number;
  /** The virtual time that the wall clock stands at, for a paced run in this thread. */
  readonly wallTime?: Time;
  pause(): void;
  resume(): void;
  setSpeed(speed: number): void;
  /** What has been recorded so far. */
  snapshot(): Promise<Records>;
  command(command: Command): void;
  /** Ends the run early; `finished` then gives an incomplete outcome. An open-ended run has no other end, and may be `complete`. */
  stop(complete?: boolean): void;
  /** Rejects with a RunError if the run fails. */
  readonly finished: Promise<RunOutcome>;
}
