// What came of the experiments, and the words for it that the terminal, the page and the manual share.
import type { Figure } from '../../web/sweep/figure.ts';
import { intervalText, quantityText } from '../../web/sweep/quantity-text.ts';
import type { Claim, Experiment, Paper } from './paper.ts';
import { type Judgement, VERDICTS } from './verdict.ts';

export type JudgedClaim = Judgement & { readonly claim: Claim };

/** What came of one experiment. */
export interface JudgedExperiment {
  readonly paper: Paper;
  readonly experiment: Experiment;
  /** Why it has no verdicts. */
  readonly notRun?: string;
  readonly claims: readonly JudgedClaim[];
  readonly figures: readonly Figure[];
}

export interface Counts {
  readonly reproduced: number;
  readonly marginal: number;
  readonly notReproduced: number;
  readonly notTested: number;
}

export function countClaims(findings: readonly JudgedExperiment[]): Counts {
  const claims = findings.flatMap((finding) => finding.claims);
  const [reproduced, marginal, notReproduced] = VERDICTS.map(
    (wanted) => claims.filter(({ verdict }) => verdict === wanted).length,
  );
  const notTested = findings.flatMap(({ notRun, experiment }) => (notRun ? experiment.claims : [])).length;
  return { reproduced, marginal, notReproduced, notTested };
}

export function tally(findings: readonly JudgedExperiment[]): string {
  const { reproduced, marginal, notReproduced, notTested } = countClaims(findings);
  const claims = findings.flatMap((finding) => finding.claims);
  const doubted = claims.filter(({ doubt }) => doubt !== undefined).length;
  return [
    `${reproduced} of ${claims.length} claims reproduced, ${marginal} marginal`,
    doubted > 0 ? ` (${doubted} for want of runs)` : '',
    `, ${notReproduced} not reproduced`,
    notTested > 0 ? `; ${notTested} more not tested` : '',
  ].join('');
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

/** The value that the verdict rests on, and where it was found. */
export function oursText({ claim, ours, worst, seedsOutside }: JudgedClaim): string {
  const seedDecides = claim.everySeed || !Number.isFinite(ours.mean);
  const value = seedDecides ? quantityText(worst.value, claim.unit) : intervalText(ours, claim.unit);
  const seeds = seedsOutside > 0 ? `outside in ${seedsOutside} of ${ours.samples} seeds` : `worst of ${ours.samples}`;
  const notes = [worst.case, seedDecides && seeds].filter(Boolean);
  return notes.length > 0 ? `${value} (${notes.join('; ')})` : value;
}

/** For a claim that is marginal or not reproduced. */
export function reasonOf({ claim, verdict, doubt }: JudgedClaim): string {
  if (doubt === 'too few seeds') return 'There are too few seeds to settle it.';
  if (doubt === 'a smaller experiment') return 'With --quick this experiment is smaller, and settles nothing.';
  return claim.whyNot ?? (verdict === 'marginal' ? 'More seeds could settle it.' : 'The reason is not known.');
}
