import type { Outlet } from '../../../core/actor.ts';
import type { WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import { groupChannel } from '../bus/addresses.ts';
import type { Bus } from '../bus/bus.ts';
import { BatchWriter } from '../wire/batch.ts';
import type { Mesh } from './mesh.ts';

interface GroupBatch {
  readonly channel: number;
  readonly subject: string;
  readonly writer: BatchWriter;
  /** By neighbour: 1 if one of its links is in the batch. */
  readonly readers: Uint8Array;
}

/** Gathers a round's offers: a group's packets for the group's subject, and the rest for each shaper's own. */
export class OfferBatches implements Outlet {
  private readonly shapers: readonly number[];
  /** By link: the index of its shaper in `shapers`. */
  private readonly shaperOf: Int32Array;
  private readonly direct: readonly BatchWriter[];
  private readonly groups = new Map<number, GroupBatch>();
  private used: GroupBatch[] = [];
  private order = 0;

  constructor(
    mesh: Mesh,
    private readonly bus: Bus,
  ) {
    this.shapers = mesh.neighboursOf(bus.address);
    const indexes = new Map(this.shapers.map((address, index) => [address, index]));
    this.shaperOf = mesh.linkOwners.map((address) => indexes.get(address) ?? -1);
    this.direct = this.shapers.map(() => new BatchWriter());
  }

  offer(time: Time, link: number, packet: WirePacket): void {
    // As in one process, an offer to no link at all comes to nothing.
    if (link >= 0) this.direct[this.shaperOf[link]].add(time, link, packet, this.order++);
  }

  offerAll(time: Time, links: readonly number[], except: number, packet: WirePacket): void {
    if (links.length === 1 && links[0] === except) return;
    const { shaperOf } = this;
    const { writer, readers } = this.groupBatch(groupChannel(packet.flow, packet.group));
    const order = this.order++;
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      if (link === except) continue;
      writer.add(time, link, packet, order);
      readers[shaperOf[link]] = 1;
    }
  }

  /** Group batches go first, so that each is there before the promise that lists it. */
  send(round: number, until: Time, quiet: readonly Time[]): void {
    const { bus, used } = this;
    for (const { subject, channel, writer } of used) bus.post.send(subject, channel, round, writer.finish());
    this.shapers.forEach((shaper, index) => {
      const groups = used.filter(({ readers }) => readers[index] === 1).map(({ channel }) => channel);
      bus.post.send(bus.subjectOf(shaper), shaper, round, this.direct[index].finish({ until, quiet, groups }));
    });
    for (const { readers } of used) readers.fill(0);
    this.used = [];
    this.order = 0;
  }

  private groupBatch(channel: number): GroupBatch {
    let batch = this.groups.get(channel);
    if (batch === undefined) {
      const subject = this.bus.subjects.group(channel);
      batch = { channel, subject, writer: new BatchWriter(), readers: new Uint8Array(this.shapers.length) };
      this.groups.set(channel, batch);
    }
    if (batch.writer.isEmpty) this.used.push(batch);
    return batch;
  }
}
