import type { LossSpec } from '../../core/network.ts';
import type { Random } from '../../core/random.ts';

/** The Gilbert-Elliott channel, or a list of packets. It steps once for each packet sent, however much time has passed. */
export class Channel {
  private spec: LossSpec | undefined = undefined;
  private bad = false;
  /** The packets that were sent under each list, which goes on counting after an event has interrupted it. */
  private counts: WeakMap<LossSpec, number> | undefined = undefined;

  constructor(private readonly random: Random) {}

  /** A listed packet loses all its tries. */
  loses(spec: LossSpec, isRetry = false): boolean {
    if (spec.packets !== undefined) {
      const count = ((this.counts ??= new WeakMap()).get(spec) ?? 0) + Number(!isRetry);
      this.counts.set(spec, count);
      return spec.packets.has(count);
    }
    const { goodToBad, badToGood } = spec;
    if (spec !== this.spec) {
      // A new model starts in its steady state, so that short runs are not biased towards good.
      this.spec = spec;
      this.bad = goodToBad > 0 && this.happens(goodToBad / (goodToBad + badToGood));
    } else if (this.happens(this.bad ? badToGood : goodToBad)) {
      this.bad = !this.bad;
    }
    return this.happens(this.bad ? spec.lossInBad : spec.lossInGood);
  }

  private happens(probability: number): boolean {
    return probability > 0 && (probability >= 1 || this.random.next() < probability);
  }
}
