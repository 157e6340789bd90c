import { REPORT_FILE } from '../../results/run-folder.ts';
import type { Figure } from '../../web/chart/figure.ts';
import type { Cell, Section, Study } from '../../web/study/study.ts';
import type { SweepCollection } from '../sweep/sweep-collection.ts';
import { ClaimFigures } from './claim-figures.ts';
import { CHECKS_NOTE, CHECKS_TITLE, COUNT_HEADING, countCells, papersOf, setting } from './claims-report.ts';
import { checked, claimed, tally } from './counts.ts';
import { acceptedText, type JudgedExperiment, oursText, reasonOf, verdictText } from './findings.ts';
import { sweepsOf } from './paper.ts';
import type { FullVerdict } from './verdict.ts';

export const CLAIMS_TITLE = "The papers' claims";

const TONES: Record<FullVerdict, Cell['tone']> = {
  reproduced: 'good',
  'reproduced with a fitted value': 'strong',
  consistent: 'strong',
  marginal: 'warn',
  'not reproduced': 'bad',
};
const METHOD = [
  "Ours is the mean over the seeds with its 95% confidence interval, in the worst of a claim's cases. A claim that must hold in every seed shows its worst seed.",
  'Reproduced: that interval lies inside the accepted range. Reproduced with a fitted value: it does so only with a value that the paper leaves open, which we chose on other seeds.',
  'Consistent: the paper shows a single run, and at least one of our seeds in ten gives such a run. Marginal: the interval crosses an end of the range, such a run is rarer, or the runs are too few. Not reproduced: none of these.',
];

function experimentSection(finding: JudgedExperiment, own: readonly Figure[], drawer: ClaimFigures): Section {
  const { paper, experiment, claims, notRun } = finding;
  const rows = claims.flatMap((judged): (string | Cell)[][] => {
    const { claim, fullVerdict } = judged;
    const row = [
      claim.says,
      { text: verdictText(experiment, judged), tone: TONES[fullVerdict] },
      { text: oursText(judged), note: claim.measured, sample: drawer.sampleOf(finding, judged) },
      acceptedText(claim),
      claim.paper,
    ];
    return fullVerdict === 'reproduced' ? [row] : [row, [reasonOf(judged)]];
  });
  const links = (notRun === undefined ? sweepsOf(experiment) : []).flatMap((name) => [
    ' ',
    { text: `Report of ${name}`, href: `${name}/${REPORT_FILE}` },
    '.',
  ]);
  const heading = ['Claim', 'Verdict', 'Ours', 'Accepted', 'Paper'];
  const unsettled = claims.filter(({ fullVerdict }) => fullVerdict !== 'reproduced');
  return {
    id: experiment.name,
    title: `${experiment.isOurOwn ? 'Check of ' : ''}${paper.title}: ${experiment.title} (${experiment.source})`,
    notes: [[setting(finding), ...links], ...(claims.some(({ fitted }) => fitted) ? [`Fitted: ${paper.fitted}`] : [])],
    table: rows.length > 0 ? { heading, textColumns: heading.length, isProse: true, isWhole: true, rows } : undefined,
    figures: [...own, ...unsettled.map((judged) => drawer.ofClaim(finding, judged))],
  };
}

/** The page, and the experiments' own figures in the order of their files. */
export function claimsPage(findings: readonly JudgedExperiment[], collection: SweepCollection): [Study, Figure[]] {
  const drawer = new ClaimFigures(collection);
  const figures = new Map(findings.map((one) => [one, one.figures.map((figure) => drawer.withRuns(one, figure))]));
  const sectionOf = (one: JudgedExperiment): Section => experimentSection(one, figures.get(one) ?? [], drawer);
  const papers = papersOf(findings);
  const rows = papers.map(([{ title, citation }, group]) => [
    { text: title, href: `#${group[0].experiment.name}`, note: citation },
    ...countCells(group).map((text): Cell => ({ text, tone: text === '0' ? 'muted' : 'strong' })),
  ]);
  const table = { heading: ['Paper', ...COUNT_HEADING], textColumns: 1, isProse: true, rows };
  const checks = checked(findings);
  const sections: Section[] = [
    ...(rows.length > 0
      ? [{ id: 'papers', title: 'Papers', shortTitle: 'Papers', table, footnotes: [METHOD.join(' ')] }]
      : []),
    ...claimed(findings).map((one) => ({
      ...sectionOf(one),
      shortTitle: papers.some(([, [first]]) => first === one) ? one.paper.title : undefined,
    })),
    ...(checks.length > 0 ? [{ id: 'checks', title: CHECKS_TITLE, shortTitle: 'Checks', notes: [CHECKS_NOTE] }] : []),
    ...checks.map(sectionOf),
  ];
  const isQuick = collection.sweeps.some(({ plan }) => plan.sweep.cuts);
  const study: Study = {
    title: CLAIMS_TITLE,
    lede: [`${tally(findings)}.`],
    warnings: isQuick ? ['This is the short version (--quick). It has too few runs to settle most claims.'] : [],
    facts: [collection.command],
    files: ['claims.csv', 'claims.md'],
    sections,
    runs: drawer.catalog.runs,
  };
  return [study, [...figures.values()].flat()];
}
