import type { Inlet } from '../../../core/actor.ts';
import { closingTime } from '../../../core/loss-notice.ts';
import { PacketKind, type WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import { LinkStage } from '../../link-stage.ts';
import type { Progress, ShardRecords } from '../bus/messages.ts';
import { BatchWriter, readBatch } from '../wire/batch.ts';
import { GroupSubscriptions } from './group-subscriptions.ts';
import type { Shard, ShardContext } from './shard.ts';

/** A shard of link shapers. In each round it takes its neighbours' offers, and answers each with its deliveries. */
export class LinkShard implements Shard, Inlet {
  private now: Time = 0;
  private readonly end: Time;
  private readonly neighbours: ReadonlyMap<number, BatchWriter>;
  /** By link: the batch for the worker at its far end. */
  private readonly batchOf: (BatchWriter | undefined)[];
  private readonly stage: LinkStage;
  private readonly subscriptions: GroupSubscriptions;
  private readonly quiet: Time[];
  private firstDelivery: Time = Infinity;

  constructor(private readonly context: ShardContext) {
    const { network, assignment, mesh, bus, observe } = context;
    this.end = closingTime(network);
    this.neighbours = new Map(mesh.neighboursOf(bus.address).map((address) => [address, new BatchWriter()]));
    this.batchOf = network.links.map(({ to }) => this.neighbours.get(mesh.nodeOwners[to]));
    this.stage = new LinkStage(network, mesh.actorsOf(bus.address), this, assignment.taps, observe);
    this.subscriptions = new GroupSubscriptions(bus);
    this.quiet = Array.from({ length: mesh.reach }, () => Infinity);
  }

  get progress(): Progress {
    return { now: this.now, horizon: this.now, lagSeconds: 0 };
  }

  record(): ShardRecords {
    return { time: Math.min(this.now, this.context.network.duration), nodes: [], links: this.stage.record() };
  }

  deliver(time: Time, link: number, packet: WirePacket): void {
    if (time >= this.end) return;
    if (time < this.firstDelivery) this.firstDelivery = time;
    if (packet.isSignal && packet.kind !== PacketKind.lossNotice) this.subscriptions.note(packet, time);
    this.batchOf[link]?.add(time, link, packet, 0);
  }

  async run(): Promise<void> {
    const { context, quiet } = this;
    const { bus } = context;
    const addresses = [...this.neighbours.keys()];
    for (let round = 0; this.now < this.end; round++) {
      const [until] = await Promise.all(addresses.map((address) => this.takeOffers(address, round)));
      this.now = until;
      this.subscriptions.advanceTo(until);
      while (context.congested) await context.rest();

      quiet[0] = Math.min(quiet[0], this.firstDelivery);
      const promise = { until, quiet, groups: [] };
      for (const [address, batch] of this.neighbours) {
        bus.post.send(bus.subjectOf(address), address, round, batch.finish(promise));
      }
      quiet.fill(Infinity);
      this.firstDelivery = Infinity;
      context.roundEnded();
    }
  }

  /** A link has one node at its head, so one neighbour's offers need not wait for another's. */
  private async takeOffers(from: number, round: number): Promise<Time> {
    const { stage, quiet } = this;
    const { post, address } = this.context.bus;
    const batch = readBatch(await post.receive(from, address, round));
    const { handovers, groups } = batch;
    if (groups.length > 0) {
      const parcels = await Promise.all(groups.map((channel) => post.fetch(from, channel, round)));
      for (const parcel of parcels) for (const handover of readBatch(parcel).handovers) handovers.push(handover);
      handovers.sort((a, b) => a.order - b.order);
    }
    for (const handover of handovers) {
      const { time, packet, count } = handover;
      for (let index = 0; index < count; index++) stage.offer(time, handover.link(index), packet);
    }
    for (let index = 0; index < quiet.length; index++) quiet[index] = Math.min(quiet[index], batch.quiet[index]);
    return batch.until;
  }
}
