import { type Estimate, estimate } from '../sweep/estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import type { SweepRun } from '../sweep/sweep-run.ts';
import type { Claim, Range } from './paper.ts';

/** How the runs stand to the accepted range, from best to worst. */
export const VERDICTS = ['reproduced', 'marginal', 'not reproduced'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What is reported. It also tells a fitted value, and a paper's single run that is common among ours. */
export const FULL_VERDICTS = [
  'reproduced',
  'reproduced with a fitted value',
  'consistent',
  'marginal',
  'not reproduced',
] as const;
export type FullVerdict = (typeof FULL_VERDICTS)[number];

/** A run is common if at least one seed in this many gives it. */
const COMMON_ONE_IN = 10;

/** Fewer seeds cannot vouch for every seed, nor show that a value does not vary. */
export const ENOUGH_SEEDS = 10;

interface Sample {
  readonly case: string;
  readonly seed: number;
  readonly value: number;
}

interface CaseJudgement {
  readonly verdict: Verdict;
  readonly ours: Estimate;
  /** The seed that is furthest outside the range, or nearest to an end. */
  readonly worst: Sample;
  /** The seeds in which this case is outside the range. */
  readonly seedsOutside: number;
  /** Why the runs can settle nothing. The verdict is then marginal, whatever the numbers. */
  readonly doubt?: 'too few seeds' | 'a smaller experiment';
}

/** Of the case that decides a claim. */
export interface Judgement extends CaseJudgement {
  /** The seeds in which all cases are inside the range at once. */
  readonly seedsLikePaper: number;
}

const reaches = ({ min = -Infinity, above = -Infinity }: Range, value: number): boolean =>
  value >= min && value > above;
const keepsUnder = ({ max = Infinity, below = Infinity }: Range, value: number): boolean =>
  value <= max && value < below;
export const holds = (range: Range, value: number): boolean => reaches(range, value) && keepsUnder(range, value);

/** How far a value is outside the range; negative inside it. */
function excess({ min, max, above = min ?? -Infinity, below = max ?? Infinity }: Range, value: number): number {
  return Number.isFinite(value) ? Math.max(above - value, value - below) : Number.MAX_VALUE;
}

function judgeCase({ accept, everySeed }: Claim, samples: readonly Sample[], calculated: boolean): CaseJudgement {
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

type Measure = Pick<Claim, 'measure'>;

function samplesOfSeed({ measure }: Measure, seed: number, runs: readonly SweepRun[]): Sample[] {
  const measured = measure(runs);
  const cases = Object.entries(typeof measured === 'number' ? { '': measured } : measured);
  return cases.length > 0
    ? cases.map(([name, value]) => ({ case: name, seed, value }))
    : [{ case: '', seed, value: NaN }];
}

/** Without runs it is a calculation, which is made once. */
export function samplesOf(measure: Measure, runs: readonly SweepRun[]): Sample[] {
  if (runs.length === 0) return samplesOfSeed(measure, 0, []);
  return [...groupBy(runs, (run) => run.seed)].flatMap(([seed, own]) => samplesOfSeed(measure, seed, own));
}

/** `reduced` says that the runs lack some of the experiment's networks or time. */
export function judge(claim: Claim, runs: readonly SweepRun[], reduced = false): Judgement {
  const samples = samplesOf(claim, runs);
  const rank = ({ verdict }: CaseJudgement): number => VERDICTS.indexOf(verdict);
  const distance = ({ ours, worst }: CaseJudgement): number =>
    excess(claim.accept, claim.everySeed ? worst.value : ours.mean);
  const [deciding] = [...groupBy(samples, (sample) => sample.case).values()]
    .map((own) => judgeCase(claim, own, runs.length === 0))
    .sort((a, b) => rank(b) - rank(a) || distance(b) - distance(a) || b.seedsOutside - a.seedsOutside);
  const bySeed = [...groupBy(samples, (sample) => sample.seed).values()];
  const seedsLikePaper = bySeed.filter((own) => own.every(({ value }) => holds(claim.accept, value))).length;
  const found = { ...deciding, seedsLikePaper };
  if (reduced) return { ...found, verdict: 'marginal', doubt: 'a smaller experiment' };
  // A few seeds cannot tell whether a run is common.
  const isOpen = claim.oneRun && !isReproduced(claim, found) && bySeed.length < ENOUGH_SEEDS;
  return isOpen ? { ...found, verdict: 'marginal', doubt: 'too few seeds' } : found;
}

/** A mean between two unlike outcomes does not reproduce a single run, so most seeds must give that too. */
export function isReproduced({ oneRun }: Claim, { verdict, seedsLikePaper, ours }: Judgement): boolean {
  return verdict === 'reproduced' && (!oneRun || 2 * seedsLikePaper > ours.samples);
}

/** The runs with a paper's fitted values decide, even where those make a claim worse. */
export function fullVerdictOf(claim: Claim, unfitted: Judgement, fitted = unfitted): FullVerdict {
  const { verdict, doubt, seedsLikePaper, ours } = fitted;
  if (isReproduced(claim, fitted)) {
    return isReproduced(claim, unfitted) ? 'reproduced' : 'reproduced with a fitted value';
  }
  if (!claim.oneRun || doubt !== undefined) return verdict;
  if (seedsLikePaper * COMMON_ONE_IN >= ours.samples) return 'consistent';
  return seedsLikePaper === 0 && verdict === 'not reproduced' ? verdict : 'marginal';
}
