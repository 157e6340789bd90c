import type { Descriptor } from '../../core/descriptor.ts';
import { withCommas } from '../../core/units.ts';
import { intervalText } from '../../web/quantity-text.ts';
import type { Cell, Content, Table } from '../../web/study/study.ts';
import type { RunCatalog } from '../study/run-catalog.ts';
import { groupBy } from '../../core/group-by.ts';
import { bySetting, comparable } from './study-design.ts';
import { areEqual, canLead } from './sweep-leads.ts';
import { foundIn, type MetricMean, type SessionMeans, shownMetrics } from './sweep-means.ts';
import type { Varied } from './sweep.ts';
import { variedTitle } from './varied-title.ts';

/** A page past these sizes helps nobody; the CSV files hold everything. */
export const MOST_ROWS = 500;
const MOST_GROUPS = 8;
const PARTIAL_MEANS =
  'A mean with a count below it covers only those. It leaves out the rest, such as receivers that never converged, and so may look better than it is.';

/** Such as `5 of 20 receivers, 3 of 5 seeds`, for a mean that leaves some out. */
export function coverageText({ over, counted, leftOut, samples, seedsLeftOut }: MetricMean): string | undefined {
  const share = (part: number, rest: number, noun: string): string[] =>
    rest === 0 ? [] : [`${withCommas(part)} of ${withCommas(part + rest)} ${noun}`];
  const seeds = share(samples, seedsLeftOut, 'seeds');
  return samples === 0 ? undefined : [...share(counted, leftOut, over), ...seeds].join(', ') || undefined;
}

/** The host groups of the sessions that have a few. */
export function shownGroups(means: readonly SessionMeans[]): SessionMeans[] {
  const ofGroups = means.filter(({ group }) => group !== undefined);
  return [...groupBy(ofGroups, ({ index }) => index).values()].flatMap((ofSession) => {
    const groups = groupBy(ofSession, ({ group }) => group);
    return groups.size > 1 && groups.size <= MOST_GROUPS ? [...groups.values()].flat() : [];
  });
}

/** For a terminal. */
export function meansTable(vary: readonly Varied[], means: readonly SessionMeans[]): Table<string> {
  const shown = shownMetrics(means).filter(({ shown }) => shown === 'everywhere');
  const hasGroups = means.some(({ group }) => group !== undefined);
  const rows = means.map(({ values, session, group = '', metrics }) => [
    session,
    ...(hasGroups ? [group] : []),
    ...vary.map(({ name }) => values[name]),
    ...shown.map(({ name, unit }) => {
      const value = metrics.get(name);
      if (value === undefined || value.samples === 0) return '–';
      const coverage = coverageText(value);
      return intervalText(value, unit) + (coverage === undefined ? '' : ` (${coverage})`);
    }),
  ]);
  const labels = ['Session', ...(hasGroups ? ['Group'] : []), ...vary.map(({ name }) => name)];
  return { heading: [...labels, ...shown.map(({ label }) => label)], textColumns: labels.length, rows };
}

/** Undefined unless the figure tells of quality, and some rival does worse. */
function bestOf(rivals: readonly SessionMeans[], metric: Descriptor): number | undefined {
  const { name, better } = metric;
  const found = rivals.map(({ metrics }) => metrics.get(name)?.mean ?? NaN).filter(Number.isFinite);
  const [least, most] = [
    found.reduce((a, b) => Math.min(a, b), Infinity),
    found.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return !canLead(metric) || found.length < 2 || areEqual(least, most) ? undefined : better === 'lower' ? least : most;
}

/** For a page: the rivals of each setting stand together, and each mean opens into its runs. */
export function meansContent(vary: readonly Varied[], means: readonly SessionMeans[], catalog: RunCatalog): Content {
  const [compared] = comparable(vary);
  const varied = [...(compared ? [compared] : []), ...vary.filter((one) => one !== compared)];
  const hasGroups = means[0].group !== undefined;
  const shown = shownMetrics(means);
  const blocks = [...groupBy(means, ({ group }) => group).values()].flatMap((own) => [
    ...bySetting(own, vary, compared).values(),
  ]);
  const rows: (string | Cell)[][] = [];
  for (const rivals of blocks) {
    const best = shown.map((metric) => bestOf(rivals, metric));
    for (const one of rivals.slice(0, MOST_ROWS - rows.length)) {
      const cells = shown.map((metric, column): string | Cell => {
        const found = one.metrics.get(metric.name);
        if (!found?.samples) return '–';
        return {
          text: intervalText(found, metric.unit),
          note: coverageText(found),
          tone: areEqual(found.mean, best[column] ?? NaN) ? 'best' : undefined,
          value: found.mean,
          sample: catalog.add(measureOf(metric, one), foundIn([one], metric.name)),
        };
      });
      const labels = [...varied.map(({ name }) => one.values[name]), ...(hasGroups ? [one.group ?? ''] : [])];
      rows.push([...(labels.length > 0 ? labels : [one.session]), ...cells]);
    }
  }
  const named = [...varied.map(({ name }) => variedTitle(name)), ...(hasGroups ? ['Group'] : [])];
  const labels = named.length > 0 ? named : ['Session'];
  const has = (holds: (cell: Cell) => unknown): boolean =>
    rows.flat().some((cell) => typeof cell === 'object' && holds(cell));
  const footnotes = [
    has(({ tone }) => tone) &&
      `The best mean${blocks.length > 1 ? ' among rows that differ only in the first column' : ''} is marked.`,
    has(({ note }) => note) && PARTIAL_MEANS,
    means.length > MOST_ROWS &&
      `The table has the first ${MOST_ROWS} rows; ${hasGroups ? 'groups' : 'means'}.csv has all.`,
  ].filter(Boolean);
  return {
    table: { heading: [...labels, ...shown.map(({ label }) => label)], textColumns: labels.length, rows },
    footnotes: footnotes.length > 0 ? [footnotes.join(' ')] : [],
  };
}

/** Says whose figure it is, for the list of its runs. */
export function measureOf(
  { label, unit }: Descriptor,
  { session, group }: SessionMeans,
): { label: string; unit: string } {
  return { label: `${label}: ${group === undefined ? session : `${group} in ${session}`}`, unit };
}
