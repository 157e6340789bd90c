import type { Axis, Figure, Line, Point } from '../../web/chart/figure.ts';
import { SERIES_COLORS } from '../../web/chart/line.ts';
import type { RunCatalog } from '../study/run-catalog.ts';
import { groupBy } from '../../core/group-by.ts';
import { coverageText, measureOf } from './means-table.ts';
import { readQuantity } from './read-quantity.ts';
import { foundIn, type SessionMeans, shownMetrics } from './sweep-means.ts';
import type { Varied } from './sweep.ts';
import { caseTitle, valueTitle, variedTitle } from './varied-title.ts';

export const MOST_LINES = 3 * SERIES_COLORS;
/** Values that span more than this ratio get a logarithmic axis. */
const LINEAR_SPAN = 30;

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

/** What the marks and the bars are, given how many seeds each mean has. */
export function barsCaption(counts: readonly number[], noun = 'seed'): string {
  const some = counts.filter((count) => count > 0);
  const [least, most] = [some.reduce((a, b) => Math.min(a, b), Infinity), some.reduce((a, b) => Math.max(a, b), 0)];
  if (most <= 1) return `Each mark is of one ${noun}, so there are no intervals.`;
  return `Marks are means over ${least < most ? `${least} to ${most}` : most} ${noun}s, and bars are their 95% confidence intervals.`;
}

/**
 * Along the x axis goes the number that takes most values; each combination of the rest is a line. One figure tells
 * only a few lines apart, so there may be several. There are none if nothing is varied.
 */
export function figuresAlong(
  vary: readonly Varied[],
  means: readonly SessionMeans[],
  figure: Omit<Figure, 'x' | 'lines'>,
  pointOf: (one: SessionMeans) => Omit<Point, 'x'>,
): Figure[] {
  const byCount = vary.filter(({ cases }) => cases.length > 1).sort((a, b) => b.cases.length - a.cases.length);
  const along = byCount.find(numericAxis) ?? byCount[0];
  if (along === undefined) return [];
  // The numbers of drawn networks are only names.
  const numeric = along.isDrawn ? undefined : numericAxis(along);
  const others = vary.filter((varied) => varied !== along && byCount.includes(varied));
  const labelOf = ({ values, group }: SessionMeans): string =>
    [group, caseTitle(others, values)].filter(Boolean).join(', ');
  const groups = [...groupBy(means, labelOf)];
  const lines = groups.slice(0, MOST_LINES).map(([label, group]): Line => ({
    label: label || figure.y.label,
    points: group.map((one) => {
      const value = one.values[along.name];
      const name = along.isDrawn ? valueTitle(along, value) : value;
      return { x: (numeric && readQuantity(value)?.value) ?? name, ...pointOf(one) };
    }),
  }));
  const cut = groups.length > MOST_LINES ? ` Only the first ${MOST_LINES} of ${groups.length} lines are drawn.` : '';
  return Array.from({ length: Math.ceil(lines.length / SERIES_COLORS) }, (_, part) => ({
    ...figure,
    caption: figure.caption + cut,
    x: numeric ?? { label: variedTitle(along.name) },
    lines: lines.slice(part * SERIES_COLORS, (part + 1) * SERIES_COLORS),
  }));
}

export function meansFigures(
  vary: readonly Varied[],
  means: readonly SessionMeans[],
  subject: string,
  catalog: RunCatalog,
): Figure[] {
  return shownMetrics(means).flatMap((metric) => {
    const { name, label, unit } = metric;
    const counts = means.map(({ metrics }) => metrics.get(name)?.samples ?? 0);
    const allConverged = name === 'converged' && means.every(({ metrics }) => (metrics.get(name)?.mean ?? 1) === 1);
    if (allConverged || !counts.some(Boolean)) return [];
    const figure = { title: `${label}: ${subject}`, y: { label, unit }, caption: barsCaption(counts) };
    return figuresAlong(vary, means, figure, (one) => {
      const found = one.metrics.get(name);
      if (found === undefined) return { y: NaN };
      const sample = catalog.add(measureOf(metric, one), foundIn([one], name));
      return { y: found.mean, low: found.low, high: found.high, covers: coverageText(found), sample };
    });
  });
}
