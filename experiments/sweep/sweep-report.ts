import type { Descriptor } from '../../core/descriptor.ts';
import { describeProblem } from '../../core/errors.ts';
import { withCommas } from '../../core/units.ts';
import { distinct } from '../../results/descriptors.ts';
import { markup } from '../../web/markup.ts';
import { DISTINCT_LINES } from '../../web/sweep/figure-svg.ts';
import type { Axis, Figure } from '../../web/sweep/figure.ts';
import { intervalText } from '../../web/sweep/quantity-text.ts';
import type { Section, StaticPage, Table } from '../../web/sweep/static-page.ts';
import { groupBy } from './group-by.ts';
import { readQuantity } from './read-quantity.ts';
import { type Verdicts, verdictsTable } from './sweep-expectations.ts';
import type { LinksTable } from './sweep-links.ts';
import type { MetricMean, SessionMeans } from './sweep-means.ts';
import { describeRun } from './sweep-plan.ts';
import type { SweepState } from './sweep-state.ts';
import type { Varied } from './sweep.ts';
import { variedTitle } from './varied-title.ts';

// A page past these sizes helps nobody; the CSV files hold everything.
const MOST_SESSIONS = 8;
const MOST_GROUPS = 8;
const MOST_ROWS = 500;
const MOST_LINES = 3 * DISTINCT_LINES;
/** Values that span more than this ratio get a logarithmic axis. */
const LINEAR_SPAN = 30;
const PARTIAL_MEANS =
  'A mean with a count below it covers only those. It leaves out the rest, such as receivers that never converged, and so may look better than it is.';

/** Those that pages show, and that any of the means has. */
function shownMetrics(means: readonly SessionMeans[]): Descriptor[] {
  return distinct([...new Set(means.map(({ descriptors }) => descriptors))].flat()).filter(
    ({ name, shown }) => shown !== undefined && means.some(({ metrics }) => metrics.has(name)),
  );
}

/** Such as `5 of 20 receivers, 3 of 5 seeds`, for a mean that leaves some out. */
function coverageText({ over, counted, leftOut, samples, seedsLeftOut }: MetricMean): string | undefined {
  const share = (part: number, rest: number, noun: string): string[] =>
    rest === 0 ? [] : [`${withCommas(part)} of ${withCommas(part + rest)} ${noun}`];
  const seeds = share(samples, seedsLeftOut, 'seeds');
  return samples === 0 ? undefined : [...share(counted, leftOut, over), ...seeds].join(', ') || undefined;
}

/** The host groups of the sessions that have a few. */
export function shownGroups(means: readonly SessionMeans[]): SessionMeans[] {
  return [
    ...groupBy(
      means.filter(({ group }) => group !== undefined),
      ({ index }) => index,
    ).values(),
  ].flatMap((ofSession) => {
    const groups = groupBy(ofSession, ({ group }) => group);
    return groups.size > 1 && groups.size <= MOST_GROUPS ? [...groups.values()].flat() : [];
  });
}

/** For a terminal. */
export function meansTable(
  vary: readonly Varied[],
  means: readonly SessionMeans[],
): Table & { readonly rows: string[][] } {
  const shown = shownMetrics(means).filter(({ shown }) => shown === 'everywhere');
  return tableOf(vary, means, shown, (text, coverage) => `${text} (${coverage})`);
}

function tableOf<Cell>(
  vary: readonly Varied[],
  means: readonly SessionMeans[],
  shown: readonly Descriptor[],
  partialCell: (text: string, coverage: string) => Cell,
): Omit<Table, 'rows'> & { readonly rows: (string | Cell)[][] } {
  const hasGroups = means.some(({ group }) => group !== undefined);
  const rows = means.map(({ values, session, group = '', metrics }) => [
    session,
    ...(hasGroups ? [group] : []),
    ...vary.map(({ name }) => values[name]),
    ...shown.map(({ name, unit }) => {
      const value = metrics.get(name);
      if (value === undefined || value.samples === 0) return '–';
      const [text, coverage] = [intervalText(value, unit), coverageText(value)];
      return coverage === undefined ? text : partialCell(text, coverage);
    }),
  ]);
  const heading = [
    'Session',
    ...(hasGroups ? ['Group'] : []),
    ...vary.map(({ name }) => name),
    ...shown.map(({ label }) => label),
  ];
  return { heading, textColumns: heading.length - shown.length, rows };
}

/** Undefined unless every value is a number of one kind. */
function numericAxis({ name, cases }: Varied): Axis | undefined {
  const quantities = cases.flatMap(({ label }) => readQuantity(label) ?? []);
  const units = new Set(quantities.filter(({ value }) => value !== 0).map(({ unit }) => unit));
  if (units.size === 2 && units.has('fraction')) units.delete('');
  if (quantities.length < cases.length || units.size > 1) return undefined;
  const values = quantities.map(({ value }) => value);
  const least = Math.min(...values);
  return { label: variedTitle(name), unit: [...units][0], log: least > 0 && Math.max(...values) > LINEAR_SPAN * least };
}

/** Along the x axis goes the number that takes most values; each combination of the rest is a line. */
function figuresOf(vary: readonly Varied[], means: readonly SessionMeans[], session: string): Figure[] {
  const byCount = vary.filter(({ cases }) => cases.length > 1).sort((a, b) => b.cases.length - a.cases.length);
  const along = byCount.find(numericAxis) ?? byCount[0];
  if (along === undefined) return [];
  const numeric = numericAxis(along);
  const others = vary.filter((varied) => varied !== along && byCount.includes(varied));
  const labelOf = ({ values, group }: SessionMeans): string =>
    [
      ...(group === undefined ? [] : [group]),
      ...others.map(({ name }) =>
        readQuantity(values[name]) ? `${name.split('.').at(-1)} ${values[name]}` : values[name],
      ),
    ].join(', ');
  const groups = [...groupBy(means, labelOf)].slice(0, MOST_LINES);

  return shownMetrics(means).flatMap(({ name: metric, label, unit }) => {
    const y = { label, unit };
    const allConverged = metric === 'converged' && means.every(({ metrics }) => (metrics.get(metric)?.mean ?? 1) === 1);
    if (allConverged || !means.some(({ metrics }) => metrics.get(metric)?.samples)) return [];
    const lines = groups.map(([label, group]) => ({
      label: label || y.label,
      points: group.map(({ values, metrics }) => {
        const found = metrics.get(metric);
        const { mean = NaN, low, high } = found ?? {};
        const value = values[along.name];
        const x = (numeric && readQuantity(value)?.value) ?? value;
        return { x, y: mean, low, high, covers: found && coverageText(found) };
      }),
    }));
    return Array.from({ length: Math.ceil(lines.length / DISTINCT_LINES) }, (_, part) => ({
      title: `${y.label}: ${session}`,
      x: numeric ?? { label: variedTitle(along.name) },
      y,
      lines: lines.slice(part * DISTINCT_LINES, (part + 1) * DISTINCT_LINES),
    }));
  });
}

function withoutFirstColumn({ heading, textColumns, rows }: Table): Table {
  return { heading: heading.slice(1), textColumns: textColumns - 1, rows: rows.map((row) => row.slice(1)) };
}

function sessionSection(vary: readonly Varied[], means: readonly SessionMeans[]): Section {
  const name = [...new Set(means.map(({ session }) => session))].join(' / ');
  const byGroup = means[0].group === undefined ? '' : ', by host group';
  const figures = figuresOf(vary, means, name + byGroup);
  const notes = [
    means.length > MOST_ROWS && `The table has the first ${MOST_ROWS} combinations; means.csv has all.`,
    means.length > MOST_LINES * (figures[0]?.lines[0].points.length ?? Infinity) &&
      `The figures have the first ${MOST_LINES} lines.`,
  ];
  const full = tableOf(
    vary,
    means.slice(0, MOST_ROWS),
    shownMetrics(means),
    (text, coverage) => markup`${text} <small>${coverage}</small>`,
  );
  const isPartial = full.rows.some((row) => row.some((cell) => typeof cell !== 'string'));
  const footnotes = isPartial ? [PARTIAL_MEANS] : [];
  // The title names the session, unless its name varies with its protocol.
  const table = means.every(({ session }) => session === name) ? withoutFirstColumn(full) : full;
  return {
    title: `Session ${name}${byGroup}`,
    notes: notes.filter((note) => note !== false),
    table,
    footnotes,
    figures,
  };
}

function linksSection(links: LinksTable): Section {
  const notes = links.rows.length > MOST_ROWS ? [`The table has the first ${MOST_ROWS} rows; links.csv has all.`] : [];
  return { title: 'Links', notes, table: { ...links, rows: links.rows.slice(0, MOST_ROWS) }, figures: [] };
}

export function sweepReport(
  state: SweepState,
  means: readonly SessionMeans[],
  links: LinksTable,
  verdicts: Verdicts,
): StaticPage {
  const { plan, failures, pending } = state;
  const { name, description, vary, seeds, series } = plan.sweep;
  const sessions = [
    ...groupBy(
      means.filter(({ group }) => group === undefined),
      ({ index }) => index,
    ).values(),
  ];
  const groups = groupBy(shownGroups(means), ({ index }) => index);
  const notes = [
    ...(pending.size > 0 ? [`The sweep was interrupted with ${withCommas(pending.size)} runs to go.`] : []),
    ...(sessions.length > MOST_SESSIONS
      ? [`Only the first ${MOST_SESSIONS} sessions are shown; means.csv has all.`]
      : []),
    ...plan.warnings.map(describeProblem),
  ];
  const rows = plan.runs.filter((run) => failures.has(run)).map((run) => [describeRun(run), failures.get(run) ?? '']);
  const failed = { heading: ['Run', 'Error'], textColumns: 2, isProse: true, rows: rows.slice(0, MOST_ROWS) };
  return {
    title: name,
    lede:
      description ??
      `A sweep over ${new Intl.ListFormat('en-GB').format([...vary.map((varied) => varied.name), 'seeds'])}.`,
    facts: [
      `${withCommas(state.doneCount)} of ${withCommas(plan.runs.length)} runs`,
      seeds === 1
        ? "Means over each session's receivers; one seed gives no intervals"
        : `Means over each session's receivers, then over ${seeds} seeds, with 95% confidence intervals`,
    ],
    files: [
      'runs.csv',
      'links.csv',
      'means.csv',
      'groups.csv',
      ...(verdicts.length > 0 ? ['expectations.csv'] : []),
      ...(series ? ['series.csv'] : []),
      ...(rows.length > 0 ? ['failures.csv'] : []),
    ],
    sections: [
      ...(rows.length > 0
        ? [{ title: 'Failed runs', notes: ['The means leave them out.'], table: failed, figures: [] }]
        : []),
      ...(notes.length > 0 ? [{ title: 'Notes', notes, figures: [] }] : []),
      ...(verdicts.length > 0
        ? [{ title: 'Expectations', notes: [], table: { ...verdictsTable(verdicts), isProse: true }, figures: [] }]
        : []),
      ...(links.rows.length > 0 ? [linksSection(links)] : []),
      ...sessions
        .slice(0, MOST_SESSIONS)
        .flatMap((whole) => [whole, groups.get(whole[0].index) ?? []])
        .filter((part) => part.length > 0)
        .map((part) => sessionSection(vary, part)),
    ],
  };
}
