import { type Line, seriesColor } from '../../chart/line.ts';
import type { ChartContent } from '../chart/time-chart.tsx';

/** The charts of two receivers, or of their senders, with those of one title and unit as one. */
export function sideBySide(
  ...sides: readonly (readonly [name: string, charts: readonly ChartContent[]])[]
): ChartContent[] {
  const keyOf = ({ title, unit }: ChartContent): string => `${title}\n${unit}`;
  const all = sides.flatMap(([name, charts]) => charts.map((chart) => ({ name, chart })));
  return Array.from(new Set(all.map(({ chart }) => keyOf(chart))), (key) => {
    const own = all.filter(({ chart }) => keyOf(chart) === key);
    let colors = 0;
    const lines = own.flatMap(({ name, chart }) => {
      const first = seriesColor(colors);
      return chart.lines.map((line): Line => ({
        ...line,
        label: line.label === '' ? name : `${name}: ${line.label}`,
        color: line.reference ? first : seriesColor(colors++),
        style: line.style === 'area' ? 'line' : line.style,
      }));
    });
    return { ...own[0].chart, lines };
  });
}
