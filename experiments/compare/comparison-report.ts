import type { Descriptor } from '../../core/descriptor.ts';
import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { withCommas } from '../../core/units.ts';
import { shorten } from '../../web/shorten.ts';
import type { Figure, Point } from '../../web/sweep/figure.ts';
import { quantityText } from '../../web/sweep/quantity-text.ts';
import type { Section, StaticPage, Table } from '../../web/sweep/static-page.ts';
import { type Both, type Comparison, type FigureChange, type SharedGroup, valuesOfGroup } from './comparison.ts';
import type { Curves } from './read-curves.ts';

type TextTable = Omit<Table, 'rows'> & { readonly rows: string[][] };
type Group = Comparison['groups'][number];

export const COMPARISON_FILE = 'comparison.json';
export const MOST_DRAWN_GROUPS = 12;
const MOST_DIFFERENCES = 200;
const STEPS_OF_DISTRIBUTION = 200;
const ONE_SEED = 'Each run is one sample: a sweep over seeds tells a change from chance.';

const LONGEST_SETTING = 60;
/** How much of what two long values share stays before the place where they part. */
const CONTEXT = 20;
const OVER_TIME = SUMMARY_FIGURES.receivers.filter(({ name }) =>
  ['throughput', 'lossRate', 'meanDelay'].includes(name),
);

function settingText(value: unknown): string {
  if (value === null) return '–';
  return typeof value === 'string' ? value : JSON.stringify(value).replaceAll('"', '').replace(/[,:]/g, '$& ');
}

/** Cuts two values short around their first difference, so that they never read the same. */
function toldApart(a: string, b: string): string[] {
  const [one, other] = [Array.from(a), Array.from(b)];
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const isCut = Math.max(one.length, other.length) > LONGEST_SETTING && same > 2 * CONTEXT;
  return [one, other].map((text) =>
    shorten(isCut ? `…${text.slice(same - CONTEXT).join('')}` : text.join(''), LONGEST_SETTING),
  );
}

export function differencesTable({ differences }: Comparison, most: number): TextTable {
  const rows = differences.slice(0, most).map(({ path, a, b }) => [path, ...toldApart(settingText(a), settingText(b))]);
  if (differences.length > most)
    rows.push([`… and ${withCommas(differences.length - most)} more in ${COMPARISON_FILE}`, '', '']);
  return { heading: ['Setting', 'A', 'B'], textColumns: 3, rows };
}

/** A share changes by points, since a ratio of two small losses says little. */
function changeText({ a, b }: FigureChange, unit: string | undefined): string {
  if (a === null || b === null) return '';
  if (a === b) return 'none';
  const sign = b > a ? '+' : '-';
  if (unit === 'fraction') return `${sign}${quantityText(100 * Math.abs(b - a), '', 2)} points`;
  return sign + (a === 0 ? quantityText(b, unit) : quantityText(Math.abs(b / a - 1), 'fraction', 2));
}

export const groupName = ({ group, receivers }: Group): string =>
  receivers > 1 ? `${group} ×${withCommas(receivers)}` : group;

/** A row for each figure: its name, both means, and the change. */
export function figureRows({ figures, receivers }: Group, metrics: readonly Descriptor[]): string[][] {
  const shown = metrics.filter(({ name, shown }) => shown !== undefined && Object.hasOwn(figures, name));
  return shown.map(({ name, label, unit }) => {
    const change = figures[name];
    const means = [change.a, change.b].map((value, side) => {
      const coverage =
        change.counted[side] < receivers ? ` (${withCommas(change.counted[side])} of ${withCommas(receivers)})` : '';
      return value === null ? '–' : quantityText(value, unit) + coverage;
    });
    return [label, ...means, changeText(change, unit)];
  });
}

function distribution(values: readonly number[]): Point[] {
  const sorted = Float64Array.from(values).sort();
  const stride = Math.ceil(sorted.length / STEPS_OF_DISTRIBUTION);
  const steps = Array.from(sorted, (x, index) => ({ x, y: (index + 1) / sorted.length }));
  return [
    ...steps.slice(0, 1).map(({ x }) => ({ x, y: 0 })),
    ...steps.filter((_, index) => (sorted.length - 1 - index) % stride === 0),
  ];
}

function figuresOf({ members }: SharedGroup, curves: Both<Curves | undefined>): Figure[] {
  const values = members.map(valuesOfGroup);
  const overTime = OVER_TIME.map(({ name, label, unit }): Figure => ({
    title: `${label} over time`,
    x: { label: 'Time', unit: 's' },
    y: { label, unit },
    lines: curves.flatMap((own, side) =>
      own ? { label: 'AB'[side], style: 'line', points: own[name as keyof Curves] } : [],
    ),
  }));
  const overReceivers = (members[0].length > 1 ? OVER_TIME : []).map(({ name, label, unit }): Figure => ({
    title: `${label} over the receivers`,
    x: { label, unit },
    y: { label: 'Receivers with at most this', unit: 'fraction' },
    lines: values.map((own, side) => ({
      label: 'AB'[side],
      style: 'steps',
      points: distribution(own.get(name) ?? []),
    })),
  }));
  return [...overTime, ...overReceivers].filter(({ lines }) => lines.some(({ points }) => points.length > 0));
}

export function comparisonReport(
  comparison: Comparison,
  groups: readonly SharedGroup[],
  curves: Both<readonly Curves[] | undefined>,
  metrics: readonly Descriptor[],
): StaticPage {
  const { runs, differences, notes } = comparison;
  const sections = comparison.groups.slice(0, MOST_DRAWN_GROUPS).map((group, index): Section => ({
    title: `${groupName(group)} in ${group.session}`,
    notes: [],
    table: {
      heading: ['Over the receivers', 'A', 'B', 'Change'],
      textColumns: 1,
      leads: true,
      rows: figureRows(group, metrics),
    },
    figures: figuresOf(groups[index], [curves[0]?.[index], curves[1]?.[index]]),
  }));
  const caveats = [
    ...notes,
    ...curves.flatMap((own, side) =>
      own ? [] : `${'AB'[side]} has no curves, since its receivers.csv cannot be read.`,
    ),
    ...(groups.length > MOST_DRAWN_GROUPS
      ? [`Only the first ${MOST_DRAWN_GROUPS} groups are shown; ${COMPARISON_FILE} has all.`]
      : []),
  ];
  return {
    title: runs[0].name === runs[1].name ? `Two runs of ${runs[0].name}` : `${runs[0].name} and ${runs[1].name}`,
    lede: `The scenarios differ in ${withCommas(differences.length)} ${differences.length === 1 ? 'setting' : 'settings'}. ${ONE_SEED}`,
    facts: runs.map(({ folder, seed }, side) => `${'AB'[side]}: ${folder}, seed ${seed}`),
    files: [COMPARISON_FILE],
    sections: [
      {
        title: 'What differs',
        notes: caveats,
        ...(differences.length > 0 && { table: differencesTable(comparison, MOST_DIFFERENCES) }),
        figures: [],
      },
      ...sections,
    ],
  };
}
