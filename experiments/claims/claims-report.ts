import { csvRow } from '../../results/csv.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { markup } from '../../web/markup.ts';
import type { Figure } from '../../web/sweep/figure.ts';
import { intervalText, quantityText } from '../../web/sweep/quantity-text.ts';
import type { Section, StaticPage } from '../../web/sweep/static-page.ts';
import { groupBy } from '../sweep/group-by.ts';
import type { Claim, Experiment, Paper } from './paper.ts';
import { type Judgement, verdictText } from './verdict.ts';

type JudgedClaim = Judgement & { readonly claim: Claim };

/** What came of one experiment. */
export interface JudgedExperiment {
  readonly paper: Paper;
  readonly experiment: Experiment;
  /** Why it has no verdicts. */
  readonly notRun?: string;
  /** 0 for a calculation. */
  readonly seeds: number;
  readonly claims: readonly JudgedClaim[];
  readonly figures: readonly Figure[];
}

const HEADING = ['Claim', 'Paper', 'Measured', 'Accepted', 'Ours', 'Verdict'];

function acceptedText({ accept: { min, max }, unit }: Claim): string {
  const [low, high] = [min, max].map((bound) => bound !== undefined && quantityText(bound, unit, 4));
  if (low && high) return low === high ? low : `${low} to ${high}`;
  return low ? `≥ ${low}` : `≤ ${high}`;
}

export const oursText = ({ claim, ours }: JudgedClaim): string => intervalText(ours, claim.unit);

/** All but the verdict. */
function cellsOf(judged: JudgedClaim): string[] {
  const { claim } = judged;
  return [claim.says, claim.paper, claim.measured, acceptedText(claim), oursText(judged)];
}

export function tally(findings: readonly JudgedExperiment[]): string {
  const claims = findings.flatMap((finding) => finding.claims);
  const held = claims.filter(({ reproduced }) => reproduced);
  const marginal = held.filter((claim) => claim.marginal).length;
  const unjudged = findings.flatMap(({ notRun, experiment }) => (notRun ? experiment.claims : [])).length;
  const parts = [
    `${held.length} of ${claims.length} claims reproduced${marginal > 0 ? ` (${marginal} marginal)` : ''}`,
  ];
  return [...parts, ...(unjudged > 0 ? [`${unjudged} more not tested`] : [])].join('; ');
}

function setting({ experiment, notRun, seeds }: JudgedExperiment): string {
  const runs = seeds === 0 ? 'Calculated.' : `Sweep ${experiment.name}, ${seeds} ${seeds === 1 ? 'seed' : 'seeds'}.`;
  const inferred = experiment.inferred === undefined ? '' : ` Inferred: ${experiment.inferred}`;
  return notRun === undefined ? runs + inferred : `Not tested: ${notRun}.`;
}

function reasons({ claims }: JudgedExperiment): string[] {
  const failed = groupBy(
    claims.filter(({ reproduced }) => !reproduced),
    ({ claim }) => claim.whyNot ?? 'The reason is not known.',
  );
  return Array.from(failed, ([reason, group]) => {
    return `Not reproduced: ${group.map(({ claim }) => `"${claim.says}"`).join(' ')} ${reason}`;
  });
}

export function claimsCsv(findings: readonly JudgedExperiment[]): string {
  const heading = 'paper,experiment,claim,paperValue,measured,unit,min,max,seeds,mean,low,high,verdict,inferred\n';
  const rows = findings.flatMap(({ paper, experiment, seeds, claims }) =>
    claims.map((judged) => {
      const { says, paper: value, measured, unit, accept } = judged.claim;
      const { mean, low, high } = judged.ours;
      const numbers = [accept.min, accept.max, seeds, mean, low, high];
      const inferred = experiment.inferred !== undefined;
      return csvRow([
        paper.name,
        experiment.name,
        says,
        value,
        measured,
        unit,
        ...numbers,
        verdictText(judged),
        inferred,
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

function experimentMarkdown(finding: JudgedExperiment): string[] {
  const rows = finding.claims.map((judged) => [
    ...cellsOf(judged).map(markdownText),
    judged.reproduced ? verdictText(judged) : `**${verdictText(judged)}**`,
  ]);
  return [
    `### ${finding.experiment.title} (${finding.experiment.source})`,
    markdownText(setting(finding)),
    ...(rows.length > 0 ? [markdownTable(HEADING, rows)] : []),
    ...reasons(finding).map(markdownText),
  ];
}

export function claimsMarkdown(findings: readonly JudgedExperiment[], command: string): string {
  const papers = [...groupBy(findings, ({ paper }) => paper)];
  const blocks = [
    `\`${command}\`: ${tally(findings)}.`,
    markdownTable(
      ['Paper', 'Result'],
      papers.map(([{ title }, group]) => [title, tally(group)]),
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
  const { paper, experiment, claims, figures } = finding;
  const rows = claims.map((judged) => [
    ...cellsOf(judged),
    markup`<b class="${judged.reproduced ? 'good' : 'bad'}">${verdictText(judged)}</b>`,
  ]);
  const link = finding.seeds > 0 && markup` <a href="${experiment.name}/${REPORT_FILE}">The sweep's report</a>`;
  return {
    id: experiment.name,
    title: `${paper.title}: ${experiment.title} (${experiment.source})`,
    notes: [markup`${setting(finding)}${link}`],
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
      tally(group),
    ],
  );
  const method =
    'Ours is the mean over the seeds, with its 95% confidence interval. A claim is reproduced if that mean is in the accepted range, and a verdict is marginal if the interval crosses an end of the range.';
  return {
    title: "The papers' claims",
    lede: `${tally(findings)}.`,
    facts: [command],
    files: ['claims.csv', 'claims.md'],
    sections: [
      {
        title: 'Papers',
        notes: [method],
        table: { heading: ['Paper', 'Source', 'Result'], textColumns: 3, isProse: true, rows },
        figures: [],
      },
      ...findings.map(experimentSection),
    ],
  };
}
