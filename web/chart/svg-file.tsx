import type { VNode } from 'preact';
import type { Markup } from '../markup.ts';
import type { Chart, Framing } from './chart.ts';
import { backgroundKeys, type Key, KEY_SIZE, KeyMark, lineKey, markerKeys } from './keys.tsx';
import { layOutChart } from './lay-out-chart.ts';
import { Plot } from './plot.tsx';
import { toXml } from './to-xml.ts';
import { roomFor, wrapText } from './wrap-text.ts';

/** Its text is about 7 points high in one column of a paper. */
const CHART_SIZE = { width: 440, height: 240 };
const MARGIN = 10;
const SIZES = { title: 13, key: 12, caption: 11 };
const ROW = 16;
const KEY_GAP = 14;
const KEY_INDENT = KEY_SIZE.width + 5;

interface Sheet {
  readonly title: string;
  readonly drawing: VNode | Markup;
  readonly width: number;
  readonly height: number;
  readonly keys: readonly Key[];
  readonly caption?: string;
}

const rowsOf = (lines: readonly string[], left: number, top: number): VNode[] =>
  lines.map((text, row) => (
    <text x={left} y={top + row * ROW + 11}>
      {text}
    </text>
  ));

/** Entries flow from left to right, in as many rows as they need. */
function flowKeys(keys: readonly Key[], width: number, top: number): { entries: VNode[]; bottom: number } {
  let [left, rowTop, bottom] = [0, top, top];
  const entries = keys.map((key) => {
    const lines = wrapText(key.label, width - KEY_INDENT, SIZES.key);
    const room = lines.length > 1 || key.badge ? width : KEY_INDENT + roomFor(key.label, SIZES.key);
    if (left + room > width) [left, rowTop] = [0, bottom];
    const place = `translate(${left},${rowTop})`;
    left += room + KEY_GAP;
    bottom = rowTop + lines.length * ROW + 2;
    return (
      <g transform={place}>
        <KeyMark {...key} />
        {rowsOf(lines, KEY_INDENT, 0)}
      </g>
    );
  });
  return { entries, bottom };
}

/** Any drawing as a document of its own: on white, with its title, keys and caption, none of which is ever cut. */
export function svgFile({ title, drawing, width: drawn, height: tall, keys, caption }: Sheet): string {
  const inner = Math.max(drawn, CHART_SIZE.width);
  const heading = wrapText(title, inner, SIZES.title, true);
  const top = heading.length * ROW + 4;
  const { entries, bottom } = flowKeys(keys, inner, top + tall + 8);
  const notes = caption ? wrapText(caption, inner, SIZES.caption) : [];
  const [width, height] = [inner, bottom + notes.length * ROW + 2].map((side) => Math.ceil(side) + 2 * MARGIN);
  const file = (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      {...{ width, height }}
      viewBox={`0 0 ${width} ${height}`}
      font-family="Helvetica, Arial, sans-serif"
      font-size={SIZES.key}
      fill="var(--ink)"
    >
      <title>{title}</title>
      <rect {...{ width, height }} fill="var(--page)" />
      <g transform={`translate(${MARGIN},${MARGIN})`}>
        <g font-size={SIZES.title} font-weight="bold">
          {rowsOf(heading, 0, 0)}
        </g>
        <g transform={`translate(0,${top})`}>{drawing}</g>
        {entries}
        <g font-size={SIZES.caption} fill="var(--muted)">
          {rowsOf(notes, 0, bottom + 2)}
        </g>
      </g>
    </svg>
  );
  return `${toXml(file).text}\n`;
}

export function chartFile(chart: Chart, framing?: Framing): string {
  const layout = layOutChart(chart, { ...CHART_SIZE, isFile: true }, framing);
  const named = layout.lines.filter(({ label }) => label !== '' && label !== chart.y.label);
  return svgFile({
    title: chart.title,
    drawing: <Plot chart={chart} layout={layout} id="plot" />,
    width: layout.width,
    height: layout.height,
    keys: [...named.map(lineKey), ...backgroundKeys(chart, layout), ...markerKeys(chart, layout)],
    caption: chart.caption,
  });
}
