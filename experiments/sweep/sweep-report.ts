import { basename } from 'node:path';
import { describeProblem } from '../../core/errors.ts';
import { withCommas } from '../../core/units.ts';
import type { Figure } from '../../web/chart/figure.ts';
import type { Link, Section, Study } from '../../web/study/study.ts';
import { RunCatalog } from '../study/run-catalog.ts';
import { detailSections } from './detail-sections.ts';
import { groupBy } from '../../core/group-by.ts';
import { meansFigures } from './means-figures.ts';
import { meansContent, MOST_ROWS, shownGroups } from './means-table.ts';
import { sharingSection } from './sharing-section.ts';
import { comparable, isConstant, mainSessions } from './study-design.ts';
import { answerLede, answerTable, leadsOf, plainLede } from './sweep-answer.ts';
import { expectationsSection, type Verdicts } from './sweep-expectations.ts';
import type { LinksTable } from './sweep-links.ts';
import { type SessionMeans, sessionName } from './sweep-means.ts';
import { describeRun } from './sweep-plan.ts';
import type { SweepState } from './sweep-state.ts';
import { variedTitle } from './varied-title.ts';

// A page past these sizes helps nobody; the CSV files hold everything.
const MOST_SESSIONS = 8;
const MOST_MAIN_SESSIONS = 3;
const MOST_QUESTIONS = 4;

const sampleNoun = ({ plan }: SweepState): string => plan.sweep.vary.find(({ isDrawn }) => isDrawn)?.name ?? 'seed';

function answerOf(state: SweepState, main: readonly SessionMeans[][], catalog: RunCatalog): [Study['lede'], Section[]] {
  const { vary } = state.plan.sweep;
  const noun = sampleNoun(state);
  const questions = main
    .flatMap((means) =>
      comparable(vary)
        .slice(0, MOST_QUESTIONS)
        .map((compared) => ({ compared, session: sessionName(means), leads: leadsOf(means, vary, compared) })),
    )
    .filter(({ leads }) => leads.length > 0);
  if (main.length === 0) return [['No run has finished.'], []];
  if (questions.length === 0)
    return [main[0].length === 1 ? plainLede(main[0]) : [`The means of each ${noun} are below.`], []];
  const options = questions.map(({ compared, session, leads }) => ({
    name: variedTitle(compared.name) + (main.length > 1 ? `, in ${session}` : ''),
    notes: [`For the receivers of session ${session}. Pick a name to open its runs.`],
    ...answerTable(leads, compared, noun, catalog),
  }));
  const [answer, caveat] = answerLede(questions[0].leads, questions[0].compared, noun);
  return [
    [main.length > 1 ? `In session ${questions[0].session}: ${answer}` : answer, caveat],
    [{ id: 'answer', title: 'Who leads', shortTitle: 'Answer', menu: { label: 'Compare', options } }],
  ];
}

/** How many seeds the means have, which in a sweep that was cut short is not how many were asked for. */
function seedsFact(state: SweepState): string {
  const { plan, pending, failures } = state;
  const counts = Array.from(
    groupBy(plan.runs, ({ combination }) => combination).values(),
    (runs) => runs.filter((run) => !pending.has(run) && !failures.has(run)).length,
  );
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  const asked = least < plan.sweep.seeds ? ` of the ${withCommas(plan.sweep.seeds)} planned` : '';
  const done = least < most ? `${withCommas(least)} to ${withCommas(most)}` : withCommas(most);
  const each = sampleNoun(state) === 'seed' ? '' : ` on each ${sampleNoun(state)}`;
  if (most > 1) return `Means over the receivers, then over ${done} seeds${asked}, ± their 95% confidence intervals`;
  return `Means over the receivers of ${most === 1 ? 'one seed' : 'no seed'}${asked}${each}`;
}

function warningsOf({ plan, pending, failures }: SweepState): string[] {
  const { cuts } = plan.sweep;
  const runs = (count: number): string => `${withCommas(count)} ${count === 1 ? 'run' : 'runs'}`;
  const changes = [
    ...(cuts?.set ?? []).map(({ text }) => text),
    ...(cuts?.vary ?? []).map(({ name }) => `other values of ${name}`),
  ];
  return [
    cuts &&
      (changes.length > 0
        ? `This is the short version (--quick), with ${changes.join(', ')}. The full sweep may rank the cases differently.`
        : 'This is the short version (--quick), which differs from the full sweep only in its number of seeds.'),
    pending.size > 0 && `The sweep was interrupted with ${runs(pending.size)} to go. The same command makes them.`,
    failures.size > 0 && `${runs(failures.size)} failed, and the means leave out what failed.`,
  ].filter((text) => typeof text === 'string');
}

function failuresSection(
  { plan, failures }: SweepState,
  means: readonly SessionMeans[],
  catalog: RunCatalog,
): Section[] {
  const { seeds } = plan.sweep;
  const rows = plan.runs
    .filter((run) => failures.has(run))
    .slice(0, MOST_ROWS)
    .map((run) => {
      const step = (run.number - 1) % seeds;
      const first = plan.runs[run.number - 1 - step];
      const others = means.find(({ runs }) => runs[0] === first)?.metrics.get('throughput')?.bySeed;
      const found = { first, values: others ?? new Float64Array(seeds).fill(NaN), missed: [step] };
      const sample = catalog.add({ label: 'Throughput', unit: 'bps' }, [found]);
      return [{ text: describeRun(run), sample }, failures.get(run) ?? ''];
    });
  const table = { heading: ['Run', 'Error'], textColumns: 2, isProse: true, rows };
  return rows.length > 0 ? [{ id: 'failures', title: 'Failed runs', shortTitle: 'Failures', table }] : [];
}

function closingSections({ plan }: SweepState, links: LinksTable, sessions: number): Section[] {
  const notes = [
    ...(sessions > MOST_SESSIONS
      ? [`Only ${MOST_SESSIONS} of the ${sessions} sessions are shown; means.csv has all.`]
      : []),
    // A page is passed on, and the folders of whoever made it are of no use to its readers.
    ...plan.warnings.map((one) =>
      describeProblem({
        ...one,
        source: one.source?.startsWith('--') ? one.source : one.source && basename(one.source),
      }),
    ),
  ];
  const table = { ...links, rows: links.rows.slice(0, MOST_ROWS) };
  const cut = links.rows.length > MOST_ROWS ? [`The table has the first ${MOST_ROWS} rows; links.csv has all.`] : [];
  return [
    ...(links.rows.length > 0 ? [{ id: 'links', title: 'Links', shortTitle: 'Links', table, footnotes: cut }] : []),
    ...(notes.length > 0 ? [{ id: 'notes', title: 'Warnings', shortTitle: 'Warnings', footnotes: notes }] : []),
  ];
}

/** The page, and the figures of its means in the order of their files. */
export function sweepReport(
  state: SweepState,
  { means, links, verdicts }: { means: readonly SessionMeans[]; links: LinksTable; verdicts: Verdicts },
  parent?: Link,
): [Study, Figure[]] {
  const { plan, failures } = state;
  const { name, title = name, description, vary, series } = plan.sweep;
  const catalog = new RunCatalog(state.folder.path, [state]);
  const whole = means.filter(({ group }) => group === undefined);
  const all = [...groupBy(whole, ({ index }) => index).values()];
  const wanted = mainSessions(plan);
  const main = all.filter(([{ index }]) => wanted.includes(index)).slice(0, MOST_MAIN_SESSIONS);
  const groups = groupBy(shownGroups(means), ({ index }) => index);
  const parts = all
    .filter((session, place) => place < MOST_SESSIONS || main.includes(session))
    .flatMap((session) => [session, groups.get(session[0].index) ?? []])
    .filter((part) => part.length > 0)
    .map((part) => {
      const [{ index, group }] = part;
      const subject = sessionName(part) + (group === undefined ? '' : ', by host group');
      const id = `session-${index}${group === undefined ? '' : '-groups'}`;
      const figures = meansFigures(vary, part, subject, catalog);
      return { part, id, title: `Session ${subject}`, ...meansContent(vary, part, catalog), figures };
    });
  const lead = parts.find(({ part }) => part === main[0]);
  const sharing = all
    .filter((other) => lead && !wanted.includes(other[0].index) && !isConstant(plan, other[0].index))
    .slice(0, MOST_MAIN_SESSIONS)
    .flatMap((other) => sharingSection(vary, main[0], other, catalog) ?? []);
  const [[answer, caveat], answerSections] = answerOf(state, main, catalog);
  const expectations = expectationsSection(state, verdicts, catalog);
  const sections: Section[] = [
    ...(expectations ? [expectations.section] : []),
    ...sharing.map(({ section }, index) => ({ ...section, shortTitle: index === 0 ? 'Sharing' : undefined })),
    ...answerSections,
    ...failuresSection(state, whole, catalog),
    ...(lead
      ? [
          {
            id: 'means',
            title: `Means of session ${sessionName(lead.part)}`,
            shortTitle: 'Means',
            notes: ['Pick a mean to open its runs.'],
            table: lead.table,
            footnotes: lead.footnotes,
          },
        ]
      : []),
    ...(lead ? detailSections(state, main, catalog) : []),
    ...(lead?.figures.length
      ? [
          {
            id: 'figures',
            title: 'Figure by figure',
            shortTitle: 'Figures',
            notes: ['Pick a mark to open its runs.'],
            figures: lead.figures,
          },
        ]
      : []),
    ...parts.filter((one) => one !== lead).map(({ part: _part, ...section }) => ({ ...section, isFolded: true })),
    ...closingSections(state, links, all.length),
  ];
  const study: Study = {
    title,
    parent,
    question:
      description ?? `A sweep over ${new Intl.ListFormat('en-GB').format([...vary.map((one) => one.name), 'seeds'])}.`,
    lede: [[expectations?.sentence, sharing[0]?.sentence, answer].filter(Boolean).join(' '), caveat],
    warnings: warningsOf(state),
    facts: [`${withCommas(state.doneCount)} of ${withCommas(plan.runs.length)} runs`, seedsFact(state)],
    files: [
      'runs.csv',
      'links.csv',
      'means.csv',
      'groups.csv',
      ...(verdicts.length > 0 ? ['expectations.csv'] : []),
      ...(series ? ['series.csv'] : []),
      ...(failures.size > 0 ? ['failures.csv'] : []),
    ],
    sections,
    runs: catalog.runs,
  };
  return [study, parts.flatMap(({ figures }) => figures)];
}
