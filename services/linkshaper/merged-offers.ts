import { Heap, type HeapItem } from '../../core/heap.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import type { Wire } from './wire.ts';

/** More than one shaper is ever offered, and small enough that an order stays a whole number of 53 bits. */
const OFFERS_PER_NODE = 0x8_0000_0000;

export class Offer<Link extends Wire> implements HeapItem {
  position = -1;

  constructor(
    /** Its time. */
    readonly key: Time,
    readonly order: number,
    readonly wire: Link,
    readonly packet: WirePacket,
  ) {}
}

/**
 * The offers for a shaper that several nodes feed. They come as the nodes happen to run, and are taken in one order
 * however a run is hosted: by time, by node, and in each node's own order. Take only those before the time that
 * `advance` was given, for later ones may yet be passed.
 */
export class MergedOffers<Link extends Wire = Wire> {
  private readonly offers = new Heap<Offer<Link>>();
  private count = 0;

  get next(): Offer<Link> | undefined {
    return this.offers.first;
  }

  get nextAt(): Time {
    return this.offers.first?.key ?? Infinity;
  }

  add(now: Time, wire: Link, packet: WirePacket): void {
    this.offers.place(new Offer(now, wire.spec.from * OFFERS_PER_NODE + this.count++, wire, packet));
  }

  take(): Offer<Link> {
    const offer = this.offers.first as Offer<Link>;
    this.offers.remove(offer);
    return offer;
  }
}
