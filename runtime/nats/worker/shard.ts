import type { Command, Observation } from '../../../core/actor.ts';
import type { Network } from '../../../core/network.ts';
import type { Bus } from '../bus/bus.ts';
import type { Assignment, Orders, Progress, ShardRecords } from '../bus/messages.ts';
import type { Mesh } from './mesh.ts';

/** What a worker gives the actors that it hosts. */
export interface ShardContext {
  readonly network: Network;
  readonly assignment: Assignment;
  readonly mesh: Mesh;
  readonly bus: Bus;
  observe(observation: Observation): void;
  /** Set while observations are made faster than the conductor takes them. */
  readonly congested: boolean;
  /** Resolves when there are new orders or commands, the congestion has eased or `milliseconds` have passed. */
  rest(milliseconds?: number): Promise<void>;
  roundEnded(): void;
}

/** A worker's actors and their part in the rounds. */
export interface Shard {
  readonly progress: Progress;
  /** Resolves at the end of the scenario. */
  run(): Promise<void>;
  follow?(orders: Orders): void;
  command?(command: Command): void;
  record(): ShardRecords;
}
