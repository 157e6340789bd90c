// What came of the experiments, and the words for it that the terminal, the page and the manual share.
import type { Figure } from '../../web/chart/figure.ts';
import { intervalText, quantityText } from '../../web/quantity-text.ts';
import type { Estimate } from '../sweep/estimate.ts';
import type { Claim, Evidence, Experiment, Paper } from './paper.ts';
import { type FullVerdict, isReproduced, type Judgement, type samplesOf } from './verdict.ts';

export interface MeasuredEvidence {
  readonly evidence: Evidence;
  readonly cases: readonly { readonly name: string; readonly ours: Estimate }[];
}

/** Its own judgement is that of the runs without fitted values. */
export interface JudgedClaim extends Judgement {
  readonly claim: Claim;
  readonly fitted?: Judgement;
  readonly fullVerdict: FullVerdict;
  readonly evidence: readonly MeasuredEvidence[];
  /** What the verdict rests on: each case in each seed, with the fitted values if there are any. */
  readonly samples: ReturnType<typeof samplesOf>;
}

/** What came of one experiment. */
export interface JudgedExperiment {
  readonly paper: Paper;
  readonly experiment: Experiment;
  /** Why it has no verdicts. */
  readonly notRun?: string;
  readonly claims: readonly JudgedClaim[];
  readonly figures: readonly Figure[];
}

export function acceptedText({ accept, unit, everySeed }: Claim): string {
  const signs = { min: '≥', above: '>', max: '≤', below: '<' } as const;
  const ends = Object.entries(signs).flatMap(([end, sign]) => {
    const bound = accept[end as keyof typeof signs];
    return bound === undefined ? [] : { sign, value: quantityText(bound, unit, 4) };
  });
  const range =
    ends.length === 1 ? `${ends[0].sign} ${ends[0].value}` : [...new Set(ends.map(({ value }) => value))].join(' to ');
  return everySeed ? `${range} in every seed` : range;
}

/** The value that a judgement rests on, and where it was found. */
function judgementText(claim: Claim, judgement: Judgement): string {
  const { ours, worst, seedsOutside, seedsLikePaper } = judgement;
  const asksIfCommon = claim.oneRun && !isReproduced(claim, judgement);
  const seedDecides = (claim.everySeed && !asksIfCommon) || !Number.isFinite(ours.mean);
  const value = seedDecides ? quantityText(worst.value, claim.unit) : intervalText(ours, claim.unit);
  const seeds = seedsOutside > 0 ? `outside in ${seedsOutside} of ${ours.samples} seeds` : `worst of ${ours.samples}`;
  const like = `like the paper's run in ${seedsLikePaper} of ${ours.samples} seeds`;
  const notes = [worst.case, asksIfCommon ? like : seedDecides && seeds].filter(Boolean);
  return notes.length > 0 ? `${value} (${notes.join('; ')})` : value;
}

/** With and without the paper's fitted values, where they make a difference. */
export function oursText(judged: JudgedClaim): string {
  const [unfitted, fitted] = [judged, judged.fitted ?? judged].map((one) => judgementText(judged.claim, one));
  return fitted === unfitted ? fitted : `${fitted} fitted; ${unfitted} unfitted`;
}

const CHECK_WORDS: Partial<Record<FullVerdict, string>> = { reproduced: 'holds', 'not reproduced': 'fails' };

/** A check of our own reproduces nothing, so it has other words. */
export function verdictText({ isOurOwn }: Experiment, { fullVerdict }: JudgedClaim): string {
  return (isOurOwn && CHECK_WORDS[fullVerdict]) || fullVerdict;
}

function evidenceText({ evidence: { measured, unit }, cases }: MeasuredEvidence): string {
  const values = cases.map(({ name, ours }) => intervalText(ours, unit) + (name === '' ? '' : ` (${name})`));
  return `${measured}: ${values.join(', ')}.`;
}

const WITHOUT_CAUSE: Record<FullVerdict, string> = {
  reproduced: '',
  'reproduced with a fitted value': 'Without the fitted value the runs do not show it.',
  consistent: "The paper's one run is one outcome of several.",
  marginal: 'More seeds could settle it.',
  'not reproduced': 'The reason is not known.',
};

/** For any verdict but a plain "reproduced". */
export function reasonOf(judged: JudgedClaim): string {
  const { claim, fullVerdict, evidence } = judged;
  const { doubt } = judged.fitted ?? judged;
  if (doubt === 'too few seeds') return 'There are too few seeds to settle it.';
  if (doubt === 'a smaller experiment') return 'With --quick this experiment is smaller, and settles nothing.';
  return [claim.whyNot ?? WITHOUT_CAUSE[fullVerdict], ...evidence.map(evidenceText)].join(' ');
}
