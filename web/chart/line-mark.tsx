import { area, curveLinear, curveStepAfter, line as linePath } from 'd3-shape';
import type { VNode } from 'preact';
import type { Layout } from './lay-out-chart.ts';
import { indexesWithin, type Line } from './line.ts';

/** They tell lines apart in black and white. */
const SHAPES = [
  'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'm-3-3h6v6h-6z',
  'm0-4.5l4 7.5h-8z',
  'm0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z',
  'm0 4.5l4-7.5h-8z',
];
export const DASHES = '5 3';
const MOST_LARGE_DOTS = 60;

export const shapePath = (shape: number): string => SHAPES[shape % SHAPES.length];

const pair = ([across, down]: readonly [number, number]): string => `${across.toFixed(1)},${down.toFixed(1)}`;

/** A mark at each point, with its error bar. A bar that leaves the plot ends there, without a cap. */
function Marks({ line, indexes, layout }: { line: Line; indexes: readonly number[]; layout: Layout }): VNode {
  const { x, y, low, high, covers, color, shape = 0 } = line;
  const [least, most] = layout.y.domain();
  const cap = layout.rows ? 'm0-3v6' : 'm-3 0h6';
  const bars = indexes.map((index) => {
    if (!low || !high || !(low[index] < high[index]) || high[index] < least || low[index] > most) return '';
    const at = (value: number): string => pair(layout.place(line, x[index], Math.max(least, Math.min(most, value))));
    const caps = [low[index], high[index]]
      .filter((end) => end >= least && end <= most)
      .map((end) => `M${at(end)}${cap}`);
    return `M${at(low[index])}L${at(high[index])}${caps.join('')}`;
  });
  const marks = (isHollow: boolean): string =>
    indexes
      .filter((index) => (covers?.[index] !== undefined) === isHollow)
      .map((index) => `M${pair(layout.place(line, x[index], y[index]))}${shapePath(shape)}`)
      .join('');
  return (
    <>
      <path class="bars" stroke={color} d={bars.join('')} />
      <path class="marks" fill={color} d={marks(false)} />
      <path class="marks hollow" fill="var(--page)" stroke={color} stroke-width={1.4} d={marks(true)} />
    </>
  );
}

/** Draws one line of a chart. */
export function LineMark({ line, layout, isFaded }: { line: Line; layout: Layout; isFaded: boolean }): VNode {
  const { style = 'line', low, high, color, until, shape } = line;
  const indexes = indexesWithin(line, layout.x.domain() as [number, number]);
  const last = line.x.length - 1;
  // One index past the end stands for the end of the last step.
  if (style === 'steps' && until !== undefined && indexes.at(-1) === last) indexes.push(last + 1);
  const xAt = (index: number): number => layout.place(line, index > last ? (until as number) : line.x[index], 1)[0];
  const yOf = (values: ArrayLike<number>) => (index: number) => layout.place(line, 1, values[Math.min(index, last)])[1];
  const defined = (index: number): boolean => Number.isFinite(line.y[Math.min(index, last)]);
  const curve = style === 'steps' ? curveStepAfter : curveLinear;
  const band = (bottom: (index: number) => number, top: (index: number) => number): VNode => (
    <path
      class="band"
      fill={color}
      fill-opacity={0.16}
      d={area<number>(xAt, bottom, top).defined(defined).curve(curve).digits(1)(indexes) ?? ''}
    />
  );
  const isDashed = line.reference || line.dashed;
  return (
    <g fill="none" opacity={isFaded ? 0.12 : undefined}>
      {shape === undefined && low && high && band(yOf(low), yOf(high))}
      {style === 'area' && band(() => layout.box.bottom, yOf(line.y))}
      {style !== 'points' && (
        <path
          class="trace"
          stroke={color}
          stroke-width={line.reference ? 1.2 : 1.5}
          stroke-linejoin="round"
          stroke-linecap={isDashed ? undefined : 'round'}
          stroke-dasharray={isDashed ? DASHES : undefined}
          d={linePath<number>(xAt, yOf(line.y)).defined(defined).curve(curve).digits(1)(indexes) ?? ''}
        />
      )}
      {shape !== undefined && <Marks line={line} indexes={indexes.filter(defined)} layout={layout} />}
      {shape === undefined && style === 'points' && (
        <path
          class="dots"
          stroke={color}
          stroke-width={indexes.length > MOST_LARGE_DOTS ? 3 : 6}
          stroke-linecap="round"
          d={indexes
            .filter(defined)
            .map((index) => `M${pair([xAt(index), yOf(line.y)(index)])}h0.01`)
            .join('')}
        />
      )}
    </g>
  );
}
