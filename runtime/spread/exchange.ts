import type { Inlet, Outlet } from '../../core/actor.ts';
import { type Network, phaseAt, reverseOf } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import type { Placement } from '../../scenario/placement/placement.ts';
import { type Batch, BatchWriter, readBatch } from '../wire/batch.ts';
import { type Carrier, groupKey } from './carrier.ts';

interface GroupBatch {
  readonly key: number;
  readonly writer: BatchWriter;
  /** The neighbours that one of its links leads to. */
  readonly readers: Set<number>;
}

/**
 * One worker's packets for its neighbours, a round at a time: offers to their links, or deliveries to their nodes.
 * A group's packets leave the worker of the node that forwards them on the group's subject, if the carrier has those.
 */
export class Exchange implements Inlet, Outlet {
  /** The earliest delivery of this round. */
  firstDelivery: Time = Infinity;
  /** By worker. */
  private readonly direct: BatchWriter[] = [];
  private readonly groups = new Map<number, GroupBatch>();
  private used: GroupBatch[] = [];
  /** Numbers the offers and delivered packets of a round, so that a reader can merge its batches. */
  private order = 0;
  private lastPacket: WirePacket | undefined = undefined;

  constructor(
    private readonly network: Network,
    private readonly placement: Placement,
    private readonly neighbours: readonly number[],
    private readonly carrier: Carrier,
  ) {
    for (const neighbour of neighbours) this.direct[neighbour] = new BatchWriter();
  }

  offer(time: Time, link: number, packet: WirePacket): void {
    this.lastPacket = undefined;
    // As in one process, an offer to no link at all comes to nothing.
    if (link >= 0) this.add(this.direct[this.placement.links[link]], time, link, packet);
  }

  offerAll(time: Time, links: readonly number[], except: number, packet: WirePacket): void {
    this.lastPacket = undefined;
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      if (link !== except) this.add(this.writerFor(this.placement.links[link], packet), time, link, packet);
    }
  }

  deliver(time: Time, link: number, packet: WirePacket): void {
    const { nodes, links } = this.placement;
    const { from, to } = this.network.links[link];
    if (packet.kind !== PacketKind.lossNotice) {
      if (time >= this.network.duration) return;
      if (packet.isSignal && packet.kind !== PacketKind.room) {
        const { leaveLatency } = phaseAt(this.network.links[reverseOf(link)], time);
        this.carrier.groups?.noteSignal(packet, link, time + leaveLatency);
      }
    }
    if (time < this.firstDelivery) this.firstDelivery = time;
    const forwardedHere = nodes[from] === links[link] && packet.isMulticast;
    const goesDown =
      forwardedHere &&
      (packet.source === packet.root || this.network.routes.from(packet.root).uplink(from, time) !== link);
    this.add(goesDown ? this.writerFor(nodes[to], packet) : this.direct[nodes[to]], time, link, packet);
  }

  /** Group batches go first, so that each is there before the promise that lists it. */
  send(round: number, until: Time, quiet: readonly Time[]): void {
    const { carrier, used } = this;
    for (const { key, writer } of used) carrier.groups?.publish(key, round, writer.finish());
    for (const neighbour of this.neighbours) {
      const groups = used.filter(({ readers }) => readers.has(neighbour)).map(({ key }) => key);
      carrier.send(neighbour, round, this.direct[neighbour].finish({ until, quiet, groups }));
    }
    carrier.groups?.advanceTo(until);
    for (const { readers } of used) readers.clear();
    this.used = [];
    this.order = 0;
    this.firstDelivery = Infinity;
  }

  /** All that a neighbour handed over in a round, in its order. It may hold other workers' links too. */
  async receive(neighbour: number, round: number): Promise<Batch> {
    const { carrier } = this;
    const batch = readBatch(await carrier.receive(neighbour, round));
    const { handovers, groups } = batch;
    if (groups.length === 0) return batch;
    for (const message of await Promise.all(groups.map((key) => carrier.groups?.fetch(neighbour, key, round)))) {
      for (const handover of readBatch(message as Uint8Array).handovers) handovers.push(handover);
    }
    handovers.sort((a, b) => a.order - b.order);
    return batch;
  }

  private add(writer: BatchWriter, time: Time, link: number, packet: WirePacket): void {
    if (packet !== this.lastPacket) this.order++;
    this.lastPacket = packet;
    writer.add(time, link, packet, this.order);
  }

  /** For a group's packet on its way down the tree. */
  private writerFor(reader: number, packet: WirePacket): BatchWriter {
    if (this.carrier.groups === undefined || packet.isSignal) return this.direct[reader];
    const key = groupKey(packet);
    let batch = this.groups.get(key);
    if (batch === undefined) this.groups.set(key, (batch = { key, writer: new BatchWriter(), readers: new Set() }));
    if (batch.writer.isEmpty) this.used.push(batch);
    batch.readers.add(reader);
    return batch.writer;
  }
}
