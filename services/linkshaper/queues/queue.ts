import { Ecn } from '../../../core/packet.ts';
import type { QueueSpec } from '../../../core/queue-spec.ts';
import type { Random } from '../../../core/random.ts';
import type { Time } from '../../../core/time.ts';
import type { Line, Totals, Waiting } from './line.ts';

/** What a queue knows of the link that it feeds, and how it tells of a signal. */
export interface QueueOwner<Item extends Waiting> {
  /** When the packet that was last taken will have been sent. */
  readonly busyUntil: Time;
  /** Bits a second. */
  readonly bandwidth: number;
  readonly random: Random;
  /** The item is new, or has left the queue. */
  drop(item: Item, now: Time): void;
  /** The item already holds the marked copy. */
  mark(item: Item, now: Time): void;
}

/**
 * A queue discipline. It has no timers, and time never goes back between calls. Its owner calls `dequeue` whenever it
 * can send, until one call has found nothing. As it is here, it drops arrivals when it is full.
 */
export abstract class Queue<Item extends Waiting, Spec extends QueueSpec = QueueSpec> implements Totals {
  length = 0;
  bytes = 0;
  taken = 0;

  constructor(
    public spec: Spec,
    readonly owner: QueueOwner<Item>,
  ) {}

  /** Whether a packet that finds the link idle may go by unseen. Once it is so, only an `enqueue` ends that. */
  get mayBeBypassed(): boolean {
    return true;
  }

  enqueue(item: Item, now: Time): void {
    if (this.hasRoomFor(item, now)) this.add(item);
    else this.owner.drop(item, now);
  }

  /** Takes a packet without judging it. */
  abstract add(item: Item): void;

  abstract dequeue(now: Time): Item | undefined;

  /** Takes new settings and keeps its state, if it can. */
  retune(spec: Spec, _now: Time): boolean {
    this.spec = spec;
    return true;
  }

  /** Gives up every packet, in the order in which they came. */
  drain(): Item[] {
    const items: Item[] = [];
    for (const line of this.lines()) while (line.first !== undefined) items.push(line.remove(line.first));
    return items.sort((a, b) => a.turn - b.turn);
  }

  /** False if the packet is not ECN-capable. */
  mark(item: Item, now: Time): boolean {
    if (item.packet.ecn === Ecn.notCapable) return false;
    item.packet = item.packet.copy();
    item.packet.ecn = Ecn.congested;
    this.owner.mark(item, now);
    return true;
  }

  protected abstract lines(): Iterable<Line<Item>>;

  protected hasRoomFor({ packet }: Item, now: Time): boolean {
    return this.canHold(this.length + 1, this.bytes + packet.size, now);
  }

  /** A lone packet at an idle link does not wait, so it needs no room. */
  protected canHold(packets: number, bytes: number, now: Time): boolean {
    const { limit, limitBytes } = this.spec;
    return (packets <= limit && bytes <= limitBytes) || (packets === 1 && this.owner.busyUntil <= now);
  }
}
