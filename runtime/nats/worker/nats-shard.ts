import type { Command, Observation } from '../../../core/actor.ts';
import type { Network } from '../../../core/network.ts';
import { Shard, type ShardOwner } from '../../spread/shard.ts';
import type { Progress } from '../../spread/control-data.ts';
import { flattenObservation } from '../../wire/observation-codec.ts';
import { encodeValue } from '../../wire/value-codec.ts';
import { Channel, CONDUCTOR, nameAt, workerAddresses } from '../bus/addresses.ts';
import { Feed, followFeed } from '../bus/feed.ts';
import type { NatsAssignment } from '../bus/notes.ts';
import type { BusSession } from '../bus/bus-session.ts';
import { NatsCarrier } from './nats-carrier.ts';

const MOST_OBSERVATIONS_QUEUED = 20_000;

/** A shard on NATS, and the observations, commands and records that pass between it and the conductor. */
export class NatsShard implements ShardOwner {
  readonly shard: Shard;
  readonly neighbours: readonly string[];
  private readonly observations: Feed<Observation>;

  constructor(
    network: Network,
    assignment: NatsAssignment,
    private readonly session: BusSession,
    readonly report: () => void,
  ) {
    const addresses = workerAddresses(assignment.workerCounts);
    this.shard = new Shard(
      network,
      assignment,
      addresses.indexOf(session.address),
      new NatsCarrier(session, addresses),
      this,
    );
    this.neighbours = this.shard.neighbours.map((worker) => nameAt(addresses[worker]));
    this.observations = new Feed(session, CONDUCTOR, () => {
      this.shard.wake();
      this.shard.reportIfAwaited();
    });
  }

  /** Null for a worker without actors. */
  get progress(): Progress | null {
    return this.shard.actors > 0 ? this.shard.progress : null;
  }

  get drained(): boolean {
    return this.observations.drained;
  }

  get congested(): boolean {
    return this.observations.backlog > MOST_OBSERVATIONS_QUEUED;
  }

  /** It settles only by failing, or at once for an empty shard: a worker answers requests until the conductor lets it go. */
  async run(): Promise<void> {
    const { session, shard } = this;
    if (shard.actors === 0) return;
    session.messages.supply(Channel.records, (number) => {
      session.messages.send(session.subjectOf(CONDUCTOR), Channel.records, number, encodeValue(shard.record()));
    });
    await Promise.all([shard.run(), followFeed(session, CONDUCTOR, (command: Command) => shard.command(command))]);
  }

  observe(observation: Observation): void {
    this.observations.push(flattenObservation(observation));
  }
}
