import { withCommas } from '../../core/units.ts';
import { shorten } from '../../web/shorten.ts';
import type { Figure, Point } from '../../web/sweep/figure.ts';
import { quantityText } from '../../web/sweep/quantity-text.ts';
import type { Section, StaticPage, Table } from '../../web/sweep/static-page.ts';
import { METRICS } from '../metrics.ts';
import { type Both, type Comparison, type FigureChange, type SharedGroup, valuesOf } from './comparison.ts';
import type { Curves } from './read-curves.ts';

type TextTable = Omit<Table, 'rows'> & { readonly rows: string[][] };
type Group = Comparison['groups'][number];

export const COMPARISON_FILE = 'comparison.json';
export const MOST_DRAWN_GROUPS = 12;
const MOST_DIFFERENCES = 200;
const STEPS_OF_DISTRIBUTION = 200;
const ONE_SEED = 'Each run is one sample: a sweep over seeds tells a change from chance.';

const settingText = (value: unknown): string =>
  value === null
    ? '–'
    : shorten(
        typeof value === 'string' ? value : JSON.stringify(value).replaceAll('"', '').replace(/[,:]/g, '$& '),
        60,
      );

export function differencesTable({ differences }: Comparison, most: number): TextTable {
  const rows = differences.slice(0, most).map(({ path, a, b }) => [path, settingText(a), settingText(b)]);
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
export function figureRows({ figures, receivers }: Group): string[][] {
  return Object.entries(figures).map(([name, change]) => {
    const { label, unit } = METRICS[name];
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
  const values = members.map(valuesOf);
  const names = ['throughput', 'lossRate', 'meanDelay'] as const;
  const overTime = names.map((name): Figure => ({
    title: `${METRICS[name].label} over time`,
    x: { label: 'Time', unit: 's' },
    y: METRICS[name],
    lines: curves.flatMap((own, side) => (own ? { label: 'AB'[side], style: 'line', points: own[name] } : [])),
  }));
  const overReceivers = (members[0].length > 1 ? names : []).map((name): Figure => ({
    title: `${METRICS[name].label} over the receivers`,
    x: METRICS[name],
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
): StaticPage {
  const { runs, differences, notes } = comparison;
  const sections = comparison.groups.slice(0, MOST_DRAWN_GROUPS).map((group, index): Section => ({
    title: `${groupName(group)} in ${group.session}`,
    notes: [],
    table: {
      heading: ['Mean over the receivers', 'A', 'B', 'Change'],
      textColumns: 1,
      leads: true,
      rows: figureRows(group),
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
