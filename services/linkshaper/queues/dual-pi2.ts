// The DualQ Coupled AQM for L4S (RFC 9332, appendix A, with the edge cases of figures 7 and 8). The scheduler is the
// weighted round robin that it recommends, counting bytes. Left out: the optional protection against a flow that
// builds a queue in the L4S line.
import { Ecn } from '../../../core/packet.ts';
import type { DualPi2Spec } from '../../../core/queue-spec.ts';
import { LONG_AGO, type Time, toSeconds } from '../../../core/time.ts';
import { Line, type Waiting } from './line.ts';
import { Queue } from './queue.ts';

const ETHERNET_FRAME_BYTES = 1514;

class SignallingLine<Item extends Waiting> extends Line<Item> {
  private owed = 0;

  /** True for this share of the calls, evenly spaced. */
  recurs(likelihood: number): boolean {
    this.owed += likelihood;
    if (this.owed <= 1) return false;
    this.owed--;
    return true;
  }
}

export class DualPi2<Item extends Waiting> extends Queue<Item, DualPi2Spec> {
  /** The RFC's p′. Its square is the probability of a classic signal. */
  base = 0;
  private readonly l4s = new SignallingLine<Item>(this);
  private readonly classic = new SignallingLine<Item>(this);
  /** The bytes that the classic line has earned by letting L4S packets go first. */
  private classicCredit = 0;
  /** A full packet's bytes: an Ethernet frame's, until a larger one comes. */
  private fullPacket = ETHERNET_FRAME_BYTES;
  private waitAtUpdate: Time = 0;
  private updateAt: Time = LONG_AGO;

  override get mayBeBypassed(): boolean {
    return this.base === 0 && this.waitAtUpdate === 0 && this.length === 0;
  }

  override enqueue(item: Item, now: Time): void {
    this.updateThrough(now);
    super.enqueue(item, now);
  }

  add(item: Item): void {
    const { ecn, size } = item.packet;
    if (size > this.fullPacket) this.fullPacket = size;
    (ecn === Ecn.l4s || ecn === Ecn.congested ? this.l4s : this.classic).push(item);
  }

  dequeue(now: Time): Item | undefined {
    this.updateThrough(now);
    while (this.length > 0) {
      const line = this.nextLine();
      const item = line.shift() as Item;
      if (!(line === this.l4s ? this.passesL4s(item, now) : this.passesClassic(item, now))) {
        this.owner.drop(item, now);
        continue;
      }
      const share = this.spec.classicShare;
      if (this.classic.length === 0 || (line === this.classic && this.l4s.length === 0)) this.classicCredit = 0;
      else this.classicCredit += item.packet.size * (line === this.l4s ? share : share - 1);
      return item;
    }
    return undefined;
  }

  override retune(spec: DualPi2Spec, now: Time): boolean {
    this.updateThrough(now);
    this.updateAt = Math.min(this.updateAt, now + periodOf(spec));
    return super.retune(spec, now);
  }

  protected lines(): Line<Item>[] {
    return [this.l4s, this.classic];
  }

  /** As in Linux, p′ spares a backlog under two full packets, whose wait on a slow link is already past the target. */
  private get isShort(): boolean {
    return this.bytes < 2 * this.fullPacket;
  }

  private nextLine(): Line<Item> {
    const { l4s, classic } = this;
    if (classic.first === undefined) return l4s;
    const hasEarned = this.classicCredit >= classic.first.packet.size * (1 - this.spec.classicShare);
    return hasEarned || l4s.length === 0 ? classic : l4s;
  }

  private passesL4s(item: Item, now: Time): boolean {
    const { base, l4s } = this;
    const coupled = this.isShort ? 0 : this.spec.coupling * base;
    if (coupled >= 1) return !l4s.recurs(base * base) && this.mark(item, now);
    // On a slow link even one packet's wait is past the threshold.
    const native = l4s.length > 0 ? this.ramp(now - item.offeredAt) : 0;
    if (l4s.recurs(Math.max(native, coupled))) this.mark(item, now);
    return true;
  }

  private passesClassic(item: Item, now: Time): boolean {
    if (this.isShort) return true;
    const { base } = this;
    const isOverloaded = base * Math.max(1, this.spec.coupling) >= 1;
    return !this.classic.recurs(base * base) || (!isOverloaded && this.mark(item, now));
  }

  private ramp(wait: Time): number {
    const { l4sThreshold, l4sRange } = this.spec;
    return wait >= l4sThreshold + l4sRange ? 1 : Math.max(0, (wait - l4sThreshold) / l4sRange);
  }

  /** No packet comes or goes between two calls, so the updates that fell due can all be made at the second. */
  private updateThrough(now: Time): void {
    if (now < this.updateAt) return;
    const { spec } = this;
    const period = periodOf(spec);
    const roundTrip = toSeconds(spec.maxRtt);
    const alpha = (0.1 * toSeconds(period)) / (roundTrip * roundTrip);
    const beta = 0.3 / roundTrip;
    for (; this.updateAt <= now; this.updateAt += period) {
      if (this.mayBeBypassed || this.updateAt === LONG_AGO) {
        this.updateAt = Math.floor(now / period) * period;
        continue;
      }
      const wait = Math.max(this.classic.waitAt(this.updateAt), this.l4s.waitAt(this.updateAt));
      const step = alpha * toSeconds(wait - spec.target) + beta * toSeconds(wait - this.waitAtUpdate);
      this.base = Math.min(1, Math.max(0, this.base + step));
      this.waitAtUpdate = wait;
    }
  }
}

function periodOf({ target, maxRtt }: DualPi2Spec): Time {
  return Math.min(target, Math.round(maxRtt / 3));
}
