import type { Load } from './feedback-analysis.ts';
import type { StreamParams } from './params.ts';

/** What a stream did at the end of an epoch. */
export interface EpochOutcome {
  readonly change: 'raised' | 'lowered' | 'held';
  /** These two are about the rate of the epoch that ended. */
  readonly atFloor: boolean;
  readonly atCeiling: boolean;
}

/** One stream's rate: additive increase, multiplicative decrease (section 3). */
export class StreamManager {
  rate: number;

  constructor(
    private readonly limits: StreamParams,
    private readonly decrease: number,
  ) {
    this.rate = limits.minRate;
  }

  /** Takes the processed state of each of its clients. */
  endEpoch(clients: readonly Load[]): EpochOutcome {
    const { minRate, maxRate, step } = this.limits;
    const before = this.rate;
    const count = (state: Load): number => clients.filter((client) => client === state).length;
    if (count('congested') > clients.length / 2) this.rate = Math.max(minRate, before * this.decrease);
    else if (clients.length > 0 && count('unloaded') === clients.length) this.rate = Math.min(maxRate, before + step);

    const change = this.rate === before ? 'held' : this.rate > before ? 'raised' : 'lowered';
    return { change, atFloor: before === minRate, atCeiling: before === maxRate };
  }
}
