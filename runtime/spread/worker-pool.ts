import type { Command, Observation } from '../../core/actor.ts';
import type { Records } from '../../core/records.ts';
import type { Restart } from '../run-handle.ts';
import type { Assignment, Orders, Progress } from './control-data.ts';

export interface PoolListener {
  /** The workers' progress may have changed. */
  onProgress(): void;
  onObservation(observation: Observation): void;
  /** A worker has been asked to end, so the run must stop. False if it was stopping already. */
  onStopRequest(reason: string): boolean;
  /** The workers have dropped their actors, and the pool is not ready until all have built them anew. */
  onRestart(restart: Restart): void;
  onFailure(error: unknown): void;
}

/** A run's workers, as their conductor sees them: threads, or processes on NATS. They count from 0. */
export interface WorkerPool {
  /** Starts the workers, or begins to look for them. It rejects with `signal`'s reason if that cuts it short. */
  open(assignment: Assignment, listener: PoolListener, signal: AbortSignal): Promise<void>;
  /** Whether every worker has built its actors. */
  readonly ready: boolean;
  /** Once they are ready, and before the first orders of each attempt. */
  begin?(): void;
  /** Of the workers that have actors. */
  readonly progress: readonly Progress[];
  order(orders: Orders): void;
  command(worker: number, command: Command): void;
  readonly commandsHaveArrived: boolean;
  /** Each worker's records. Calls must not overlap. After the last, a worker may be gone. */
  gather(isLast: boolean): Promise<Records[]>;
  /** Lets the workers go, however the run has ended. */
  close(failure: string | undefined): Promise<void>;
}
