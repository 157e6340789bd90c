import type { Time } from '../../core/time.ts';

const KEPT = 7;
/** Of the widest scatter, for each pair. */
const FADING = 0.99;
/** Other traffic and jitter scatter the gaps. This many that agree this well are the link's own. */
const AGREEMENT = { gaps: 3, within: 0.03 };

/** Two packets that leave together arrive as far apart as the narrowest link takes to send one (Keshav, 1991). */
export class PairGaps {
  /** The time that the narrowest link takes for a packet, or a rough guess at it; 0 before the first pair. */
  typical: Time = 0;
  /** Whether it is more than a guess. */
  agree = false;
  /** How much the path blurs a packet's delay. */
  scatter: Time = 0;
  private readonly gaps: Time[] = [];

  get areEnough(): boolean {
    return this.gaps.length >= AGREEMENT.gaps;
  }

  add(gap: Time): void {
    if (this.gaps.push(gap) > KEPT) this.gaps.shift();
    const sorted = this.gaps.toSorted((a, b) => a - b);
    const middle = sorted[(sorted.length - 1) >> 1];
    const agreeing = sorted.filter((one) => Math.abs(one - middle) <= AGREEMENT.within * middle).length;
    this.typical = middle;
    this.agree = middle > 0 && agreeing >= Math.max(AGREEMENT.gaps, sorted.length / 2);
    const scatter = sorted[sorted.length - 1] - sorted[0];
    this.scatter = this.agree ? this.scatter / 2 : Math.max(scatter, FADING * this.scatter);
  }
}
