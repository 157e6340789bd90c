import { type Estimate, estimate } from '../sweep/estimate.ts';
import { groupBy } from '../sweep/group-by.ts';
import type { SweepRun } from '../sweep/sweep-run.ts';
import type { Claim } from './paper.ts';

export interface Judgement {
  readonly ours: Estimate;
  /** The mean is in the accepted range. */
  readonly reproduced: boolean;
  /** The interval crosses an end of the range, so other seeds could give the other verdict. */
  readonly marginal: boolean;
}

/** A seed that gives no number is never passed over: the claim then does not hold. */
export function judge(claim: Claim, runs: readonly SweepRun[]): Judgement {
  const seeds = runs.length === 0 ? [[]] : [...groupBy(runs, (run) => run.seed).values()];
  const ours = estimate(seeds.map((group) => claim.measure(group)));
  const { min = -Infinity, max = Infinity } = claim.accept;
  const { mean, low = mean, high = mean } = ours;
  const reproduced = Number.isFinite(mean) && mean >= min && mean <= max;
  return { ours, reproduced, marginal: reproduced ? low < min || high > max : high >= min && low <= max };
}

export function verdictText({ reproduced, marginal }: Judgement): string {
  return `${reproduced ? 'reproduced' : 'not reproduced'}${marginal ? ' (marginal)' : ''}`;
}
