// Controlled Delay (RFC 8289, section 5). The RFC leaves marking open, and it is done as in Linux: a marked packet
// stands for a drop, and is sent. The MTU is the largest packet seen so far (section 4.1).
import type { CoDelSpec, FqCoDelSpec } from '../../../core/queue-spec.ts';
import { LONG_AGO, type Time } from '../../../core/time.ts';
import { Line, type Waiting } from './line.ts';
import { Queue } from './queue.ts';

/** A drop state that begins within this many intervals of the last takes up that one's rate. */
const RECENT_INTERVALS = 16;

type CoDelQueue<Item extends Waiting> = Queue<Item, CoDelSpec | FqCoDelSpec> & { largestPacket: number };

/** A line under CoDel's control. */
export class CoDelLine<Item extends Waiting> extends Line<Item> {
  /** When the wait will have been above the target for an interval. Infinity while it is below. */
  private overdueAt: Time = Infinity;
  private dropping = false;
  private nextDropAt: Time = LONG_AGO;
  private signals = 0;
  private signalsAtEntry = 0;

  constructor(private readonly queue: CoDelQueue<Item>) {
    super(queue);
  }

  /** The next packet to send, after those that it drops. */
  serve(now: Time): Item | undefined {
    const { queue } = this;
    const { ecn, ceThreshold = Infinity } = queue.spec;
    let item = this.take(now);
    if (now < this.overdueAt) this.dropping = false;
    else if (!this.dropping) {
      this.beginDropping(now);
      if (ecn && queue.mark(item as Item, now)) return item;
      queue.owner.drop(item as Item, now);
      item = this.take(now);
    } else {
      while (this.dropping && now >= this.nextDropAt) {
        this.signals++;
        if (ecn && queue.mark(item as Item, now)) {
          this.nextDropAt += this.spacing;
          return item;
        }
        queue.owner.drop(item as Item, now);
        item = this.take(now);
        if (now < this.overdueAt) this.dropping = false;
        else this.nextDropAt += this.spacing;
      }
    }
    if (item !== undefined && now - item.offeredAt > ceThreshold) queue.mark(item, now);
    return item;
  }

  /** The control law. IEEE 754 fixes a square root to the last bit. */
  private get spacing(): Time {
    return this.queue.spec.interval / Math.sqrt(this.signals);
  }

  private beginDropping(now: Time): void {
    const lastDrops = this.signals - this.signalsAtEntry;
    const isRecent = now - this.nextDropAt < RECENT_INTERVALS * this.queue.spec.interval;
    this.dropping = true;
    this.signals = this.signalsAtEntry = lastDrops > 1 && isRecent ? lastDrops : 1;
    this.nextDropAt = now + this.spacing;
  }

  /** The bytes that count are those of all lines (section 4.4). */
  get isNearlyEmpty(): boolean {
    return this.queue.bytes <= this.queue.largestPacket;
  }

  private take(now: Time): Item | undefined {
    const { queue } = this;
    const item = this.shift();
    if (item !== undefined && item.packet.size > queue.largestPacket) queue.largestPacket = item.packet.size;
    if (item === undefined || now - item.offeredAt < queue.spec.target || this.isNearlyEmpty) {
      this.overdueAt = Infinity;
    } else if (this.overdueAt === Infinity) this.overdueAt = now + queue.spec.interval;
    return item;
  }
}

export class CoDel<Item extends Waiting> extends Queue<Item, CoDelSpec> {
  largestPacket = 0;
  private readonly line: CoDelLine<Item> = new CoDelLine<Item>(this);

  add(item: Item): void {
    this.line.push(item);
  }

  dequeue(now: Time): Item | undefined {
    return this.line.serve(now);
  }

  protected lines(): Line<Item>[] {
    return [this.line];
  }
}
