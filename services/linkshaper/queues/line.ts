import type { WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';

/** A packet in a queue. */
export class Waiting {
  /** Its place among all that its queue has taken. */
  turn = 0;
  /** Its neighbours in its line. */
  ahead: this | undefined = undefined;
  behind: this | undefined = undefined;

  constructor(
    public packet: WirePacket,
    readonly offeredAt: Time,
  ) {}
}

/** What all the lines of one queue hold. */
export interface Totals {
  length: number;
  bytes: number;
  taken: number;
}

/** Packets in their order of arrival. A queue has one line or several. */
export class Line<Item extends Waiting> {
  first: Item | undefined = undefined;
  last: Item | undefined = undefined;
  length = 0;
  bytes = 0;

  constructor(private readonly totals: Totals) {}

  push(item: Item): void {
    const { last, totals } = this;
    item.turn = totals.taken++;
    item.ahead = last;
    if (last === undefined) this.first = item;
    else last.behind = item;
    this.last = item;
    this.count(1, item.packet.size);
  }

  shift(): Item | undefined {
    const { first } = this;
    return first === undefined ? undefined : this.remove(first);
  }

  remove(item: Item): Item {
    const { ahead, behind } = item;
    if (ahead === undefined) this.first = behind;
    else ahead.behind = behind;
    if (behind === undefined) this.last = ahead;
    else behind.ahead = ahead;
    item.ahead = item.behind = undefined;
    this.count(-1, -item.packet.size);
    return item;
  }

  /** How long its first packet has waited. */
  waitAt(now: Time): Time {
    return this.first === undefined ? 0 : now - this.first.offeredAt;
  }

  private count(packets: number, bytes: number): void {
    this.length += packets;
    this.bytes += bytes;
    this.totals.length += packets;
    this.totals.bytes += bytes;
  }
}
