import type { Subscription } from '@nats-io/transport-node';
import { PacketKind, type WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import { type Carrier, type GroupCarrier, groupKey } from '../../spread/carrier.ts';
import { batchChannel, groupChannel } from '../bus/addresses.ts';
import type { Bus } from '../bus/bus.ts';

/**
 * Carries a worker's batches as parcels. It subscribes to a group while the worker has a member downstream, which it
 * learns from the joins and leaves that the worker sends upstream. That decides only who hears a batch unasked.
 */
export class NatsCarrier implements Carrier, GroupCarrier {
  readonly groups = this;
  private readonly joined = new Map<number, { members: number; subscription: Subscription }>();
  /** Packets keep coming until a leave is heeded. */
  private leaving: { key: number; heededAt: Time }[] = [];

  constructor(
    private readonly bus: Bus,
    /** By worker. */
    private readonly addresses: readonly number[],
  ) {}

  send(neighbour: number, round: number, batch: Uint8Array): void {
    const address = this.addresses[neighbour];
    this.bus.post.send(this.bus.subjectOf(address), batchChannel(address, round), round, batch);
  }

  receive(neighbour: number, round: number): Promise<Uint8Array> {
    return this.bus.post.receive(this.addresses[neighbour], batchChannel(this.bus.address, round), round);
  }

  publish(group: number, round: number, batch: Uint8Array): void {
    this.bus.post.send(this.bus.subjects.group(group), groupChannel(group, round), round, batch);
  }

  fetch(neighbour: number, group: number, round: number): Promise<Uint8Array> {
    return this.bus.post.fetch(this.addresses[neighbour], groupChannel(group, round), round);
  }

  noteSignal(signal: WirePacket, heededAt: Time): void {
    const key = groupKey(signal);
    const group = this.joined.get(key);
    if (signal.kind === PacketKind.leave) this.leaving.push({ key, heededAt });
    else if (group !== undefined) group.members++;
    else this.joined.set(key, { members: 1, subscription: this.bus.subscribe(this.bus.subjects.group(key)) });
  }

  advanceTo(now: Time): void {
    if (this.leaving.length === 0) return;
    for (const { key, heededAt } of this.leaving) {
      const group = this.joined.get(key);
      if (heededAt >= now || group === undefined || --group.members > 0) continue;
      group.subscription.unsubscribe();
      this.joined.delete(key);
    }
    this.leaving = this.leaving.filter(({ heededAt }) => heededAt >= now);
  }
}
