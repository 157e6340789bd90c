// Proportional Integral controller Enhanced (RFC 8033): appendix A, with the marks of section 5.1 and the cap of section
// 5.5. The delay is the wait of the last packet sent and, as in Linux, 0 once the queue is empty. Left out: the
// estimate from the rate, turning itself off, and derandomization.
import type { PieSpec } from '../../../core/queue-spec.ts';
import { LONG_AGO, type Time, toSeconds } from '../../../core/time.ts';
import { DropTail } from './drop-tail.ts';
import type { Waiting } from './line.ts';

/** Below each probability, a step is divided by so much (section 4.2). */
const AUTO_TUNING = [
  [0.000001, 2048],
  [0.00001, 512],
  [0.0001, 128],
  [0.001, 32],
  [0.01, 8],
  [0.1, 2],
] as const;
const LARGEST_STEP = { from: 0.1, size: 0.02 };
const DECAY = 0.98;
/** From this probability on, it drops even packets that it could mark. */
const MARKS_BELOW = 0.1;
/** A queue spares its packets while it is this short, or while its delay and its probability are low (section 4.1). */
const SPARED = { packets: 2, probability: 0.2 };

export class Pie<Item extends Waiting> extends DropTail<Item, PieSpec> {
  probability = 0;
  private delay: Time = 0;
  private delayAtUpdate: Time = 0;
  private burstAllowance: Time = 0;
  private updateAt: Time = LONG_AGO;

  override enqueue(item: Item, now: Time): void {
    this.updateThrough(now);
    const { target, maxBurst, ecn } = this.spec;
    const wasCalm = this.delayAtUpdate < target / 2;
    if (this.probability === 0 && wasCalm && this.delay < target / 2) this.burstAllowance = maxBurst;
    if (!this.hasRoomFor(item, now)) return this.owner.drop(item, now);
    const isSpared =
      this.burstAllowance > 0 || (wasCalm && this.probability < SPARED.probability) || this.length <= SPARED.packets;
    const passes = isSpared || this.owner.random.next() >= this.probability;
    if (passes || (ecn && this.probability < MARKS_BELOW && this.mark(item, now))) this.add(item);
    else this.owner.drop(item, now);
  }

  override dequeue(now: Time): Item | undefined {
    this.updateThrough(now);
    const item = super.dequeue(now);
    this.delay = item === undefined || this.length === 0 ? 0 : now - item.offeredAt;
    return item;
  }

  override retune(spec: PieSpec, now: Time): boolean {
    this.updateThrough(now);
    this.updateAt = Math.min(this.updateAt, now + spec.update);
    return super.retune(spec, now);
  }

  /** Nothing changes between two calls, so the updates that fell due can all be made at the second. */
  private updateThrough(now: Time): void {
    const period = this.spec.update;
    for (; this.updateAt <= now; this.updateAt += period) {
      if (this.probability > 0 || this.delay > 0 || this.delayAtUpdate > 0) this.update();
      else {
        this.updateAt = Math.floor(now / period) * period;
        this.burstAllowance = this.spec.maxBurst;
      }
    }
  }

  private update(): void {
    const { target, alpha, beta, update } = this.spec;
    const { probability, delay, delayAtUpdate } = this;
    let step = alpha * toSeconds(delay - target) + beta * toSeconds(delay - delayAtUpdate);
    step /= AUTO_TUNING.find(([below]) => probability < below)?.[1] ?? 1;
    if (probability >= LARGEST_STEP.from) step = Math.min(step, LARGEST_STEP.size);
    const decay = delay === 0 && delayAtUpdate === 0 ? DECAY : 1;
    this.probability = Math.min(1, Math.max(0, (probability + step) * decay));
    this.delayAtUpdate = delay;
    this.burstAllowance = Math.max(0, this.burstAllowance - update);
  }
}
