import { csvRow } from '../../results/csv.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { markup } from '../../web/markup.ts';
import type { Section, StaticPage } from '../../web/sweep/static-page.ts';
import { groupBy } from '../sweep/group-by.ts';
import {
  acceptedText,
  countClaims,
  type JudgedClaim,
  type JudgedExperiment,
  oursText,
  reasonOf,
  tally,
} from './findings.ts';
import { sweepsOf } from './paper.ts';
import type { Verdict } from './verdict.ts';

const HEADING = ['Claim', 'Paper', 'Measured', 'Accepted', 'Ours', 'Verdict'];
const COUNT_HEADING = ['Reproduced', 'Marginal', 'Not reproduced'];
const VERDICT_CLASS: Record<Verdict, string> = { reproduced: 'good', marginal: 'warn', 'not reproduced': 'bad' };
const METHOD =
  "Ours is the mean over the seeds with its 95% confidence interval, in the worst of a claim's cases. A claim is reproduced if that interval lies inside the accepted range, and marginal if it crosses an end or the runs are too few. A claim that must hold in every seed shows its worst seed, and one seed outside the range refutes it.";

/** All but the verdict. */
function cellsOf(judged: JudgedClaim): string[] {
  const { claim } = judged;
  return [claim.says, claim.paper, claim.measured, acceptedText(claim), oursText(judged)];
}

function countCells(findings: readonly JudgedExperiment[]): string[] {
  const { reproduced, marginal, notReproduced } = countClaims(findings);
  return [reproduced, marginal, notReproduced].map(String);
}

/** What an `earlier` experiment inferred too is not spelt out again. */
function setting({ experiment, notRun, claims }: JudgedExperiment, earlier: readonly JudgedExperiment[] = []): string {
  if (notRun !== undefined) return `Not tested: ${notRun}.`;
  const sweeps = sweepsOf(experiment);
  if (sweeps.length === 0) return 'Calculated.';
  const seeds = claims[0].ours.samples;
  const runs =
    sweeps.length > 1 ? `Sweeps ${sweeps.join(', ')}.` : `Sweep ${sweeps[0]}, ${seeds} seed${seeds === 1 ? '' : 's'}.`;
  const said = earlier.flatMap((finding) => (finding.notRun ? [] : (finding.experiment.inferred ?? [])));
  const inferred = new Set(experiment.inferred?.map((text) => (said.includes(text) ? 'As above.' : text)));
  return inferred.size > 0 ? `${runs} Inferred: ${[...inferred].join(' ')}` : runs;
}

function reasons({ claims }: JudgedExperiment): string[] {
  const unsettled = claims.filter(({ verdict }) => verdict !== 'reproduced');
  return Array.from(groupBy(unsettled, reasonOf), ([reason, group]) => {
    const rows = group.map((judged) => claims.indexOf(judged) + 1);
    return claims.length > 1 ? `${rows.length > 1 ? 'Rows' : 'Row'} ${rows.join(', ')}: ${reason}` : reason;
  });
}

export function claimsCsv(findings: readonly JudgedExperiment[]): string {
  const heading =
    'paper,experiment,claim,paperValue,measured,unit,min,max,seeds,mean,low,high,verdict,inferred,' +
    'case,everySeed,worst,worstSeed,seedsOutside,doubt\n';
  const rows = findings.flatMap(({ paper, experiment, claims }) =>
    claims.map(({ claim, verdict, ours, worst, seedsOutside, doubt }) => {
      const { min, max, above, below } = claim.accept;
      const calculated = sweepsOf(experiment).length === 0;
      const stated = [paper.name, experiment.name, claim.says, claim.paper, claim.measured, claim.unit];
      const numbers = [min ?? above, max ?? below, calculated ? 0 : ours.samples, ours.mean, ours.low, ours.high];
      const seeds = calculated ? [undefined, undefined] : [worst.seed, seedsOutside];
      const deciding = [worst.case, claim.everySeed ?? false, worst.value, ...seeds];
      return csvRow([...stated, ...numbers, verdict, experiment.inferred !== undefined, ...deciding, doubt]);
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
  const rows = finding.claims.map((judged) => [
    ...cellsOf(judged).map(markdownText),
    judged.verdict === 'reproduced' ? judged.verdict : `**${judged.verdict}**`,
  ]);
  const notes = reasons(finding).map((reason) => `- ${markdownText(reason)}`);
  return [
    `### ${finding.experiment.title} (${finding.experiment.source})`,
    markdownText(setting(finding, all.slice(0, index))),
    ...(rows.length > 0 ? [markdownTable(HEADING, rows)] : []),
    ...(notes.length > 0 ? [notes.join('\n')] : []),
  ];
}

export function claimsMarkdown(findings: readonly JudgedExperiment[], command: string): string {
  const papers = [...groupBy(findings, ({ paper }) => paper)];
  const blocks = [
    `\`${command}\`: ${tally(findings)}.`,
    markdownTable(
      ['Paper', ...COUNT_HEADING],
      papers.map(([{ title }, group]) => [title, ...countCells(group)]),
    ),
    ...papers.flatMap(([{ title, citation }, group]) => [
      `## ${title}`,
      `${citation}.`,
      ...group.flatMap(experimentMarkdown),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function experimentSection(finding: JudgedExperiment): Section {
  const { paper, experiment, claims, figures, notRun } = finding;
  const rows = claims.map((judged) => [
    ...cellsOf(judged),
    markup`<b class="${VERDICT_CLASS[judged.verdict]}">${judged.verdict}</b>`,
  ]);
  const links = sweepsOf(experiment).map((name) => markup` <a href="${name}/${REPORT_FILE}">Report of ${name}</a>`);
  return {
    id: experiment.name,
    title: `${paper.title}: ${experiment.title} (${experiment.source})`,
    notes: [markup`${setting(finding)}${notRun === undefined && links}`],
    footnotes: reasons(finding),
    table: rows.length > 0 ? { heading: HEADING, textColumns: 3, isProse: true, rows } : undefined,
    figures,
  };
}

export function claimsPage(findings: readonly JudgedExperiment[], command: string): StaticPage {
  const rows = Array.from(
    groupBy(findings, ({ paper }) => paper),
    ([{ title, citation }, group]) => [
      markup`<a href="#${group[0].experiment.name}">${title}</a>`,
      citation,
      ...countCells(group),
    ],
  );
  return {
    title: "The papers' claims",
    lede: `${tally(findings)}.`,
    facts: [command],
    files: ['claims.csv', 'claims.md'],
    sections: [
      {
        title: 'Papers',
        notes: [METHOD],
        table: { heading: ['Paper', 'Source', ...COUNT_HEADING], textColumns: 2, isProse: true, rows },
        figures: [],
      },
      ...findings.map(experimentSection),
    ],
  };
}
