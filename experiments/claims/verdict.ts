import { type Estimate, estimate } from '../sweep/estimate.ts';
import { groupBy } from '../sweep/group-by.ts';
import type { SweepRun } from '../sweep/sweep-run.ts';
import type { Claim, Range } from './paper.ts';

/** From best to worst. */
export const VERDICTS = ['reproduced', 'marginal', 'not reproduced'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Fewer seeds cannot vouch for every seed, nor show that a value does not vary. */
export const ENOUGH_SEEDS = 10;

interface Sample {
  readonly case: string;
  readonly seed: number;
  readonly value: number;
}

/** Of the case that decides a claim. */
export interface Judgement {
  readonly verdict: Verdict;
  readonly ours: Estimate;
  /** The seed that is furthest outside the range, or nearest to an end. */
  readonly worst: Sample;
  /** The seeds in which this case is outside the range. */
  readonly seedsOutside: number;
  /** Why the runs can settle nothing. The verdict is then marginal, whatever the numbers. */
  readonly doubt?: 'too few seeds' | 'a smaller experiment';
}

const reaches = ({ min = -Infinity, above = -Infinity }: Range, value: number): boolean =>
  value >= min && value > above;
const keepsUnder = ({ max = Infinity, below = Infinity }: Range, value: number): boolean =>
  value <= max && value < below;
const holds = (range: Range, value: number): boolean => reaches(range, value) && keepsUnder(range, value);

/** How far a value is outside the range; negative inside it. */
function excess({ min, max, above = min ?? -Infinity, below = max ?? Infinity }: Range, value: number): number {
  return Number.isFinite(value) ? Math.max(above - value, value - below) : Number.MAX_VALUE;
}

function judgeCase({ accept, everySeed }: Claim, samples: readonly Sample[], calculated: boolean): Judgement {
  const ours = estimate(samples.map(({ value }) => value));
  const [worst] = samples.toSorted((a, b) => excess(accept, b.value) - excess(accept, a.value));
  const seedsOutside = samples.filter(({ value }) => !holds(accept, value)).length;
  const found = { ours, worst, seedsOutside };
  const { mean, low = mean, high = mean } = ours;
  // A seed that gives no number is never passed over.
  if (!Number.isFinite(mean) || (everySeed && seedsOutside > 0)) return { ...found, verdict: 'not reproduced' };
  if (!calculated && samples.length < ENOUGH_SEEDS && (everySeed || low === high)) {
    return { ...found, verdict: 'marginal', doubt: 'too few seeds' };
  }
  if (holds(accept, low) && holds(accept, high)) return { ...found, verdict: 'reproduced' };
  return { ...found, verdict: reaches(accept, high) && keepsUnder(accept, low) ? 'marginal' : 'not reproduced' };
}

function samplesOf(claim: Claim, seed: number, runs: readonly SweepRun[]): Sample[] {
  const measured = claim.measure(runs);
  const cases = Object.entries(typeof measured === 'number' ? { '': measured } : measured);
  return cases.length > 0
    ? cases.map(([name, value]) => ({ case: name, seed, value }))
    : [{ case: '', seed, value: NaN }];
}

/** Without runs it is a calculation. `reduced` says that they lack some of the experiment's networks or time. */
export function judge(claim: Claim, runs: readonly SweepRun[], reduced = false): Judgement {
  const calculated = runs.length === 0;
  const samples = calculated
    ? samplesOf(claim, 0, [])
    : [...groupBy(runs, (run) => run.seed)].flatMap(([seed, own]) => samplesOf(claim, seed, own));
  const rank = ({ verdict }: Judgement): number => VERDICTS.indexOf(verdict);
  const distance = ({ ours, worst }: Judgement): number =>
    excess(claim.accept, claim.everySeed ? worst.value : ours.mean);
  const [deciding] = [...groupBy(samples, (sample) => sample.case).values()]
    .map((own) => judgeCase(claim, own, calculated))
    .sort((a, b) => rank(b) - rank(a) || distance(b) - distance(a) || b.seedsOutside - a.seedsOutside);
  return reduced ? { ...deciding, verdict: 'marginal', doubt: 'a smaller experiment' } : deciding;
}
