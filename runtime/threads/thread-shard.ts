import { serialize } from 'node:v8';
import type { Command, Observation } from '../../core/actor.ts';
import { messageOf, RunError } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import type { Records } from '../../core/records.ts';
import { failureText } from '../plugins/failure.ts';
import { Shard, type ShardOwner } from '../spread/shard.ts';
import type { Assignment, Orders, Progress } from '../spread/control-data.ts';
import { flattenObservation } from '../wire/observation-codec.ts';
import { ThreadCarrier, type Wiring } from './thread-carrier.ts';

const REPORT_MILLISECONDS = 50;
const MOST_OBSERVATIONS_HELD = 1000;

export type Request = { orders: Orders } | { command: Command } | { gather: true };
export type Answer =
  { progress: Progress } | { observations: Observation[] } | { records: Uint8Array } | { failure: string };

/** A region on a thread, and its dealings with the conductor, whose requests and its answers keep their order. */
export class ThreadShard implements ShardOwner {
  /** The conductor's thread runs a region too, so no other gets far ahead of what it has taken. */
  readonly congested = false;
  readonly drained = true;
  private readonly carrier: ThreadCarrier;
  private readonly shard: Shard;
  private readonly reporter: NodeJS.Timeout;
  private observations: Observation[] = [];

  constructor(
    network: Network,
    assignment: Assignment,
    worker: number,
    wiring: Wiring,
    private readonly answer: (answer: Answer) => void,
  ) {
    this.carrier = new ThreadCarrier(worker, wiring);
    this.shard = new Shard(network, assignment, worker, this.carrier, this);
    this.reporter = setInterval(() => this.report(), REPORT_MILLISECONDS);
    this.shard.run().catch((error) => this.fail(error));
  }

  obey(request: Request): void {
    const { shard } = this;
    try {
      if ('gather' in request) return this.answer({ records: serialize(this.record()) });
      if ('command' in request) return shard.command(request.command);
      shard.follow(request.orders);
      this.report();
    } catch (error) {
      this.fail(error);
    }
  }

  record(): Records {
    return this.shard.record();
  }

  observe(observation: Observation): void {
    const held = this.observations.push(flattenObservation(observation));
    if (held === 1) queueMicrotask(() => this.handOver());
    if (held === MOST_OBSERVATIONS_HELD) this.handOver();
  }

  report(): void {
    this.handOver();
    this.answer({ progress: this.shard.progress });
  }

  stop(): void {
    clearInterval(this.reporter);
    this.shard.stop();
    this.carrier.close();
  }

  private handOver(): void {
    const { observations } = this;
    if (observations.length === 0) return;
    this.observations = [];
    this.answer({ observations });
  }

  private fail(error: unknown): void {
    this.answer({ failure: error instanceof RunError ? failureText(error) : messageOf(error) });
  }
}
