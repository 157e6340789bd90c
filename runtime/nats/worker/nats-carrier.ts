import { PacketKind, type WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import { type Carrier, type GroupCarrier, groupKey } from '../../spread/carrier.ts';
import { batchChannel, groupChannel } from '../bus/addresses.ts';
import type { BusSession } from '../bus/bus-session.ts';

/**
 * Carries a worker's batches as messages. It subscribes to a group while the worker has a member downstream, which it
 * learns from the joins and leaves that the worker sends upstream. That decides only who hears a batch unasked.
 */
export class NatsCarrier implements Carrier, GroupCarrier {
  readonly groups = this;
  /** By group, the links on which it is joined. */
  private readonly members = new Map<number, Set<number>>();
  /** Packets keep coming until a leave is heeded. */
  private leaving: { key: number; heededAt: Time }[] = [];
  /** By group, the joins less the leaves that have been heeded. */
  private readonly wanted = new Map<number, number>();

  constructor(
    private readonly session: BusSession,
    /** By worker. */
    private readonly addresses: readonly number[],
  ) {}

  send(neighbour: number, round: number, batch: Uint8Array): void {
    const address = this.addresses[neighbour];
    this.session.messages.send(this.session.subjectOf(address), batchChannel(address, round), round, batch);
  }

  receive(neighbour: number, round: number): Promise<Uint8Array> {
    return this.session.messages.receive(this.addresses[neighbour], batchChannel(this.session.address, round), round);
  }

  publish(group: number, round: number, batch: Uint8Array): void {
    this.session.messages.send(this.session.subjectOfGroup(group), groupChannel(group, round), round, batch);
  }

  fetch(neighbour: number, group: number, round: number): Promise<Uint8Array> {
    return this.session.messages.fetch(this.addresses[neighbour], groupChannel(group, round), round);
  }

  noteSignal(signal: WirePacket, link: number, heededAt: Time): void {
    const key = groupKey(signal);
    const links = this.members.get(key) ?? new Set();
    this.members.set(key, links);
    // When a route moves, a link that is down carries the same signal twice.
    if (signal.kind === PacketKind.leave) return void (links.delete(link) && this.leaving.push({ key, heededAt }));
    if (links.has(link)) return;
    links.add(link);
    const wanted = this.wanted.get(key) ?? 0;
    if (wanted === 0) this.session.subscribe(key);
    this.wanted.set(key, wanted + 1);
  }

  advanceTo(now: Time): void {
    if (this.leaving.length === 0) return;
    for (const { key, heededAt } of this.leaving) {
      if (heededAt >= now) continue;
      const wanted = this.wanted.get(key) as number;
      this.wanted.set(key, wanted - 1);
      if (wanted === 1) this.session.unsubscribe(key);
    }
    this.leaving = this.leaving.filter(({ heededAt }) => heededAt >= now);
  }
}
