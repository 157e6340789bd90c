import type { RedSpec } from '../../../core/queue-spec.ts';
import type { Random } from '../../../core/random.ts';
import { SECOND, type Time } from '../../../core/time.ts';
import { DropTail } from './drop-tail.ts';
import type { Waiting } from './line.ts';

// Random Early Detection (Floyd and Jacobson, 1993), counting packets. Where the paper leaves room,
// this behaves as ns-2 does: a queue of one packet is left alone, and past the upper threshold even
// ECN-capable packets are dropped.

export const Verdict = { accept: 0, signal: 1, drop: 2 } as const;
export type Verdict = (typeof Verdict)[keyof typeof Verdict];

/** An idle link ages the average as if it had sent packets of this size. */
const TYPICAL_PACKET_BITS = 8000;

export class Red {
  private average = 0;
  private sinceSignal = 0;
  private aboveMinimum = false;
  private lastArrival: Time = 0;

  constructor(private readonly random: Random) {}

  /** `signal` asks for a mark if the packet can take one, and otherwise a drop. */
  judge(spec: RedSpec, now: Time, waiting: number, busyUntil: Time, bandwidth: number): Verdict {
    const idle = now - Math.max(busyUntil, this.lastArrival);
    this.lastArrival = now;
    const unsent = Math.floor((idle * bandwidth) / (TYPICAL_PACKET_BITS * SECOND));
    if (unsent > 0) this.average *= Math.exp(unsent * Math.log1p(-spec.weight));
    this.average += spec.weight * (waiting - this.average);
    this.sinceSignal++;

    if (this.average < spec.minThreshold || waiting <= 1) {
      this.aboveMinimum = false;
      return Verdict.accept;
    }
    if (this.average >= (spec.gentle ? 2 : 1) * spec.maxThreshold) {
      this.sinceSignal = 0;
      return Verdict.drop;
    }
    if (!this.aboveMinimum) {
      this.aboveMinimum = true;
      this.sinceSignal = 1;
      return Verdict.accept;
    }
    if (this.random.next() >= this.spacedProbability(spec)) return Verdict.accept;
    this.sinceSignal = 0;
    return Verdict.signal;
  }

  noteOverflow(): void {
    this.sinceSignal = 0;
  }

  /** Grows with each packet let through, which spreads the signals evenly (section 7 of the paper). */
  private spacedProbability({ minThreshold, maxThreshold, maxProbability, spacing }: RedSpec): number {
    const base =
      this.average < maxThreshold
        ? (maxProbability * (this.average - minThreshold)) / (maxThreshold - minThreshold)
        : maxProbability + ((1 - maxProbability) * (this.average - maxThreshold)) / maxThreshold;
    const due = this.sinceSignal * base - (spacing === 'wait' ? 1 : 0);
    if (due < 0) return 0;
    return due < 1 ? base / (1 - due) : 1;
  }
}

/** RED for a shaper that holds its packets. */
export class RedQueue<Item extends Waiting> extends DropTail<Item, RedSpec> {
  private red: Red | undefined = undefined;

  override get mayBeBypassed(): boolean {
    return false;
  }

  override enqueue(item: Item, now: Time): void {
    const { spec, owner, length } = this;
    const red = (this.red ??= new Red(owner.random));
    const verdict = red.judge(spec, now, length, length > 0 ? now : owner.busyUntil, owner.bandwidth);
    if (!this.hasRoomFor(item, now)) red.noteOverflow();
    else if (verdict === Verdict.accept || (verdict === Verdict.signal && spec.ecn && this.mark(item, now))) {
      return this.add(item);
    }
    owner.drop(item, now);
  }
}
