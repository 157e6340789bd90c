import type { Figures } from '../../core/protocol.ts';
import { type GilbertChannel, meanLoss } from './gilbert.ts';
import type { LossCount } from './loss-count.ts';

/** What a period's counts weigh in the next. One period alone leaves a loss of 10% uncertain by a tenth. */
const CARRY_OVER = 1 / 4;
/** While a queue stands no samples come. So many are kept, or the estimate would grow too vague to show congestion. */
const FEWEST_SAMPLES = 100;
/** Standard deviations by which losses must pass the channel's own before they count as congestion. */
const SIGNIFICANCE = 3;

/** Estimates (p, q) from the gaps within each group, outside delay spikes. */
export class ChannelEstimator {
  private received = 0;
  private lost = 0;
  private bursts = 0;

  /** A packet arrived after `lost` others did not. */
  add(lost: number): void {
    this.received++;
    if (lost === 0) return;
    this.lost += lost;
    this.bursts++;
  }

  endPeriod(): void {
    const kept = Math.min(1, Math.max(CARRY_OVER, FEWEST_SAMPLES / (this.received + this.lost)));
    this.received *= kept;
    this.lost *= kept;
    this.bursts *= kept;
  }

  /** Each burst is one step into the bad state and one step out. */
  get channel(): GilbertChannel {
    if (this.bursts === 0) return { badToGood: 1, goodToBad: 0 };
    return { badToGood: this.bursts / this.lost, goodToBad: this.bursts / this.received };
  }

  /** Each chance exists only once the channel has been seen in the state that it leaves. */
  get figures(): Figures {
    const { badToGood, goodToBad } = this.channel;
    return { badToGood: this.bursts === 0 ? null : badToGood, goodToBad: this.received === 0 ? null : goodToBad };
  }

  /** The radio goes on losing packets during a spike, so only the losses beyond its share are congestion. */
  congestionLoss({ packets, packetsInSpike, lostInSpike }: LossCount): number {
    const { channel } = this;
    const excess = lostInSpike - meanLoss(channel) * packetsInSpike;
    if (excess <= 0) return 0;
    const samples = Math.max(FEWEST_SAMPLES, this.received + this.lost) + 2;
    // Laplace's rule: having seen no loss yet does not prove the channel clean.
    const loss = (this.lost + 1) / samples;
    const burstiness = Math.max(1, 2 / (channel.badToGood + channel.goodToBad) - 1);
    const variance = burstiness * loss * (1 - loss) * packetsInSpike * (1 + packetsInSpike / samples);
    return excess > SIGNIFICANCE * Math.sqrt(variance) ? excess / packets : 0;
  }
}
