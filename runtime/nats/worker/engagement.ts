import type { Command, Observation } from '../../../core/actor.ts';
import type { Network } from '../../../core/network.ts';
import { Channel, CONDUCTOR, roleAt } from '../bus/addresses.ts';
import type { Bus } from '../bus/bus.ts';
import { Feed, followFeed } from '../bus/feed.ts';
import type { Assignment, Orders, Progress } from '../bus/messages.ts';
import { flattenObservation } from '../bus/observation-codec.ts';
import { encodeValue } from '../wire/value-codec.ts';
import { LinkShard } from './link-shard.ts';
import { Mesh } from './mesh.ts';
import { NodeShard } from './node-shard.ts';
import type { Shard, ShardContext } from './shard.ts';

const MOST_OBSERVATIONS_QUEUED = 20_000;

/** A worker's part in a run, once it has its assignment: its shard, and what flows between that and the conductor. */
export class Engagement implements ShardContext {
  readonly mesh: Mesh;
  private readonly shard: Shard | undefined;
  private readonly observations: Feed<Observation>;
  private paused = true;
  private wake: (() => void) | undefined = undefined;

  constructor(
    readonly network: Network,
    readonly assignment: Assignment,
    readonly bus: Bus,
    /** Called where the conductor may be waiting for this worker's status. */
    private readonly report: () => void,
  ) {
    this.mesh = new Mesh(network, assignment.shards);
    this.observations = new Feed(bus, CONDUCTOR, () => {
      this.wake?.();
      this.roundEnded();
    });
    const Kind = roleAt(bus.address) === 'linkshaper' ? LinkShard : NodeShard;
    this.shard = this.mesh.neighboursOf(bus.address).length > 0 ? new Kind(this) : undefined;
  }

  get progress(): Progress | null {
    return this.shard?.progress ?? null;
  }

  get drained(): boolean {
    return this.observations.drained;
  }

  get congested(): boolean {
    return this.observations.backlog > MOST_OBSERVATIONS_QUEUED;
  }

  /** It settles only by failing, or at once for an empty shard: a worker answers requests until the conductor lets it go. */
  async run(): Promise<void> {
    const { bus, shard } = this;
    if (shard === undefined) return;
    bus.post.supply(Channel.records, (number) => {
      bus.post.send(bus.subjectOf(CONDUCTOR), Channel.records, number, encodeValue(shard.record()));
    });
    const obey = (command: Command): void => {
      shard.command?.(command);
      this.wake?.();
    };
    await Promise.all([shard.run(), followFeed(bus, CONDUCTOR, obey)]);
  }

  follow(orders: Orders): void {
    this.paused = orders.paused;
    this.shard?.follow?.(orders);
    this.wake?.();
  }

  readonly observe = (observation: Observation): void => this.observations.push(flattenObservation(observation));

  rest(milliseconds?: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (milliseconds !== undefined) setTimeout(() => this.bus.isOpen && resolve(), milliseconds);
    });
  }

  roundEnded(): void {
    if (this.paused || (this.progress?.now ?? 0) >= this.network.duration) this.report();
  }
}
