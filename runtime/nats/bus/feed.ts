import { decodeValue, encodeValue } from '../../wire/value-codec.ts';
import type { Bus } from './bus.ts';

/** Items for one peer, in order and without loss. Its request for a parcel acknowledges the one before. */
export class Feed<Item> {
  private queue: Item[] = [];
  /** The parcel that the peer waits for, if it holds all that were sent. */
  private wanted: number | undefined = undefined;

  constructor(
    private readonly bus: Bus,
    private readonly peer: number,
    onTaken: () => void,
  ) {
    bus.post.supply(peer, (number) => {
      if (number === this.wanted) return;
      this.wanted = number;
      this.flush();
      onTaken();
    });
  }

  get backlog(): number {
    return this.queue.length;
  }

  get drained(): boolean {
    return this.wanted !== undefined && this.queue.length === 0;
  }

  push(item: Item): void {
    if (this.queue.push(item) === 1) queueMicrotask(() => this.flush());
  }

  private flush(): void {
    const { bus, peer, wanted, queue } = this;
    if (wanted === undefined || queue.length === 0) return;
    this.wanted = undefined;
    this.queue = [];
    bus.post.send(bus.subjectOf(peer), peer, wanted, encodeValue(queue));
  }
}

/** Reads the feed that `peer` keeps for this process, for as long as the bus is open. */
export async function followFeed<Item>(bus: Bus, peer: number, onItem: (item: Item) => void): Promise<never> {
  for (let number = 0; ; number++) {
    for (const item of decodeValue(await bus.post.fetch(peer, bus.address, number)) as Item[]) onItem(item);
  }
}
