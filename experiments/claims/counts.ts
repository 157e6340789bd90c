// How many claims have each verdict. The verdicts mean different things, so nothing here adds two of them up.
import type { JudgedClaim, JudgedExperiment } from './findings.ts';
import { FULL_VERDICTS, type FullVerdict, VERDICTS } from './verdict.ts';

type Findings = readonly JudgedExperiment[];

export interface Counts {
  readonly reproduced: number;
  readonly marginal: number;
  readonly notReproduced: number;
  readonly notTested: number;
}

export interface FullCounts extends Counts {
  readonly reproducedWithFittedValue: number;
  readonly consistent: number;
}

/** The experiments that a paper reports. */
export const claimed = (findings: Findings): JudgedExperiment[] =>
  findings.filter(({ experiment }) => !experiment.isOurOwn);

export const checked = (findings: Findings): JudgedExperiment[] =>
  findings.filter(({ experiment }) => experiment.isOurOwn);

const rowsOf = (findings: Findings): JudgedClaim[] => findings.flatMap(({ claims }) => claims);

const notTestedIn = (findings: Findings): number =>
  findings.flatMap(({ notRun, experiment }) => (notRun ? experiment.claims : [])).length;

/** Claims and checks alike, by how the runs without fitted values stand to the range. */
export function countRows(findings: Findings): Counts {
  const [reproduced, marginal, notReproduced] = VERDICTS.map(
    (wanted) => rowsOf(findings).filter(({ verdict }) => verdict === wanted).length,
  );
  return { reproduced, marginal, notReproduced, notTested: notTestedIn(findings) };
}

export const countChecks = (findings: Findings): Counts => countRows(checked(findings));

export const claimsWith = (findings: Findings, wanted: FullVerdict): number =>
  rowsOf(claimed(findings)).filter(({ fullVerdict }) => fullVerdict === wanted).length;

export function countClaims(findings: Findings): FullCounts {
  const [reproduced, reproducedWithFittedValue, consistent, marginal, notReproduced] = FULL_VERDICTS.map((verdict) =>
    claimsWith(findings, verdict),
  );
  const notTested = notTestedIn(claimed(findings));
  return { reproduced, reproducedWithFittedValue, consistent, marginal, notReproduced, notTested };
}

function marginalText(findings: Findings, marginal: number): string {
  const doubted = rowsOf(findings).filter((judged) => (judged.fitted ?? judged).doubt !== undefined).length;
  return `${marginal} marginal${doubted > 0 ? ` (${doubted} for want of runs)` : ''}`;
}

const notTestedText = (count: number): string => (count > 0 ? `; ${count} more not tested` : '');

function claimsText(findings: Findings): string {
  const { reproduced, reproducedWithFittedValue, consistent, marginal, notReproduced, notTested } =
    countClaims(findings);
  const counts = [
    `${reproduced} of ${rowsOf(findings).length} claims reproduced`,
    `${reproducedWithFittedValue} reproduced with a fitted value`,
    `${consistent} consistent`,
    marginalText(findings, marginal),
    `${notReproduced} not reproduced`,
  ];
  return counts.join(', ') + notTestedText(notTested);
}

function checksText(findings: Findings): string {
  const { reproduced, marginal, notReproduced, notTested } = countChecks(findings);
  const holding = `${reproduced} of ${rowsOf(findings).length} checks of our own hold`;
  return `${holding}, ${marginalText(findings, marginal)}, ${notReproduced} fail${notTestedText(notTested)}`;
}

export function tally(findings: Findings): string {
  const [claims, checks] = [claimed(findings), checked(findings)];
  return [claims.length > 0 && claimsText(claims), checks.length > 0 && checksText(checks)].filter(Boolean).join('. ');
}
