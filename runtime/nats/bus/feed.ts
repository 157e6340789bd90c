import { decodeValue, encodeValue } from '../../wire/value-codec.ts';
import type { BusSession } from './bus-session.ts';

/** Items for one peer, in order and without loss. Its request for a message acknowledges the one before. */
export class Feed<Item> {
  private queue: Item[] = [];
  /** The message that the peer waits for, if it holds all that were sent. */
  private wanted: number | undefined = undefined;

  constructor(
    private readonly session: BusSession,
    private readonly peer: number,
    onTaken: () => void,
  ) {
    session.messages.supply(peer, (number) => {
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
    const { session, peer, wanted, queue } = this;
    if (wanted === undefined || queue.length === 0) return;
    this.wanted = undefined;
    this.queue = [];
    session.messages.send(session.subjectOf(peer), peer, wanted, encodeValue(queue));
  }
}

/** Reads the feed that `peer` keeps for this process, for as long as the session lasts. */
export async function followFeed<Item>(
  session: BusSession,
  peer: number,
  onItem: (item: Item) => void,
): Promise<never> {
  for (let number = 0; ; number++) {
    for (const item of decodeValue(await session.messages.fetch(peer, session.address, number)) as Item[]) onItem(item);
  }
}
