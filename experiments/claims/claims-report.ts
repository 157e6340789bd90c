import { csvRow } from '../../results/csv.ts';
import { groupBy } from '../../core/group-by.ts';
import { checked, claimed, claimsWith, tally } from './counts.ts';
import { acceptedText, type JudgedClaim, type JudgedExperiment, oursText, reasonOf, verdictText } from './findings.ts';
import { judgedSweepsOf, type Paper } from './paper.ts';
import { FULL_VERDICTS } from './verdict.ts';

const HEADING = ['Claim', 'Paper', 'Measured', 'Accepted', 'Ours', 'Verdict'];
export const COUNT_HEADING = FULL_VERDICTS.map((verdict) => verdict[0].toUpperCase() + verdict.slice(1));
export const CHECKS_TITLE = 'Checks of our own';
export const CHECKS_NOTE =
  'These test what a paper argues or assumes. They match none of its experiments, and count as no claim.';

/** All but the verdict. */
function cellsOf(judged: JudgedClaim): string[] {
  const { claim } = judged;
  return [claim.says, claim.paper, claim.measured, acceptedText(claim), oursText(judged)];
}

export function countCells(findings: readonly JudgedExperiment[]): string[] {
  return FULL_VERDICTS.map((verdict) => String(claimsWith(findings, verdict)));
}

export const papersOf = (findings: readonly JudgedExperiment[]): [Paper, JudgedExperiment[]][] => [
  ...groupBy(claimed(findings), ({ paper }) => paper),
];

/** What an `earlier` experiment inferred too is not spelt out again. */
export function setting(
  { experiment, notRun, claims }: JudgedExperiment,
  earlier: readonly JudgedExperiment[] = [],
): string {
  if (notRun !== undefined) return `Not tested: ${notRun}.`;
  const sweeps = judgedSweepsOf(experiment);
  if (sweeps.length === 0) return 'Calculated.';
  const seeds = claims[0].ours.samples;
  const runs = `${sweeps.length > 1 ? 'Sweeps' : 'Sweep'} ${sweeps.join(', ')}, ${seeds} seed${seeds === 1 ? '' : 's'}.`;
  const said = earlier.flatMap((finding) => (finding.notRun ? [] : (finding.experiment.inferred ?? [])));
  const inferred = new Set(experiment.inferred?.map((text) => (said.includes(text) ? 'As above.' : text)));
  return inferred.size > 0 ? `${runs} Inferred: ${[...inferred].join(' ')}` : runs;
}

function reasons({ claims }: JudgedExperiment): string[] {
  const unsettled = claims.filter(({ fullVerdict }) => fullVerdict !== 'reproduced');
  return Array.from(groupBy(unsettled, reasonOf), ([reason, group]) => {
    const rows = group.map((judged) => claims.indexOf(judged) + 1);
    return claims.length > 1 ? `${rows.length > 1 ? 'Rows' : 'Row'} ${rows.join(', ')}: ${reason}` : reason;
  });
}

export function claimsCsv(findings: readonly JudgedExperiment[]): string {
  const heading =
    'paper,experiment,claim,paperValue,measured,unit,min,max,seeds,mean,low,high,verdict,inferred,' +
    'case,everySeed,worst,worstSeed,seedsOutside,doubt,' +
    'kind,fullVerdict,oneRun,seedsLikePaper,fittedMean,fittedLow,fittedHigh,fittedSeedsLikePaper,reason\n';
  const rows = findings.flatMap(({ paper, experiment, claims }) =>
    claims.map((judged) => {
      const { claim, verdict, ours, worst, seedsOutside, doubt, fullVerdict, fitted } = judged;
      const { min, max, above, below } = claim.accept;
      const calculated = judgedSweepsOf(experiment).length === 0;
      const stated = [paper.name, experiment.name, claim.says, claim.paper, claim.measured, claim.unit];
      const numbers = [min ?? above, max ?? below, calculated ? 0 : ours.samples, ours.mean, ours.low, ours.high];
      const seeds = calculated ? [undefined, undefined] : [worst.seed, seedsOutside];
      const deciding = [worst.case, claim.everySeed ?? false, worst.value, ...seeds];
      const unfitted = [...stated, ...numbers, verdict, experiment.inferred !== undefined, ...deciding, doubt];
      const full = [experiment.isOurOwn ? 'check' : 'claim', fullVerdict, claim.oneRun ?? false];
      const like = calculated ? undefined : judged.seedsLikePaper;
      const withFit = [fitted?.ours.mean, fitted?.ours.low, fitted?.ours.high, fitted?.seedsLikePaper];
      return csvRow([
        ...unfitted,
        ...full,
        like,
        ...withFit,
        fullVerdict === 'reproduced' ? undefined : reasonOf(judged),
      ]);
    }),
  );
  return heading + rows.join('');
}

const markdownText = (text: string): string => text.replace(/[|*<\\]/g, '\\$&');
const markdownRow = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;

function markdownTable(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows].map(markdownRow).join('\n');
}

function experimentMarkdown(finding: JudgedExperiment, index: number, all: readonly JudgedExperiment[]): string[] {
  const { paper, experiment } = finding;
  const rows = finding.claims.map((judged) => {
    const verdict = verdictText(experiment, judged);
    return [...cellsOf(judged).map(markdownText), judged.fullVerdict === 'reproduced' ? verdict : `**${verdict}**`];
  });
  const notes = reasons(finding).map((reason) => `- ${markdownText(reason)}`);
  return [
    `### ${experiment.title} (${experiment.isOurOwn ? `${paper.title}, ` : ''}${experiment.source})`,
    markdownText(setting(finding, all.slice(0, index))),
    ...(rows.length > 0 ? [markdownTable(HEADING, rows)] : []),
    ...(notes.length > 0 ? [notes.join('\n')] : []),
  ];
}

export function claimsMarkdown(findings: readonly JudgedExperiment[], command: string): string {
  const [papers, checks] = [papersOf(findings), checked(findings)];
  const counts = papers.map(([{ title }, group]) => [title, ...countCells(group)]);
  const blocks = [
    `\`${command}\`: ${tally(findings)}.`,
    ...(papers.length > 0 ? [markdownTable(['Paper', ...COUNT_HEADING], counts)] : []),
    ...papers.flatMap(([{ title, citation, fitted }, group]) => [
      `## ${title}`,
      `${citation}.`,
      ...(fitted ? [`Fitted: ${markdownText(fitted)}`] : []),
      ...group.flatMap(experimentMarkdown),
    ]),
    ...(checks.length > 0 ? [`## ${CHECKS_TITLE}`, CHECKS_NOTE, ...checks.flatMap(experimentMarkdown)] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
