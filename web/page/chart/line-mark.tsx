import type { ScaleContinuousNumeric } from 'd3-scale';
import { area, curveLinear, curveStepAfter, line as linePath } from 'd3-shape';
import type { VNode } from 'preact';
import { indexesWithin, type Line } from './line.ts';

export type Scale = ScaleContinuousNumeric<number, number>;

/** Draws one line of a chart. */
export function LineMark({ line, x, y, isFaded }: { line: Line; x: Scale; y: Scale; isFaded: boolean }): VNode {
  const { style = 'line', low, high, color, until } = line;
  const [from, to] = x.domain();
  const indexes = indexesWithin(line, [from, to]);
  const last = line.x.length - 1;
  // One index past the end stands for the end of the last step.
  if (style === 'steps' && until !== undefined && indexes.at(-1) === last) indexes.push(last + 1);
  const xAt = (index: number): number => x(index > last ? (until as number) : line.x[index]);
  const yOf = (values: ArrayLike<number>) => (index: number) => y(values[Math.min(index, last)]);
  const defined = (index: number): boolean => Number.isFinite(line.y[Math.min(index, last)]);
  const curve = style === 'steps' ? curveStepAfter : curveLinear;
  const between = (bottom: (index: number) => number, top: (index: number) => number): string =>
    area<number>(xAt, bottom, top).defined(defined).curve(curve).digits(1)(indexes) ?? '';
  const trace = (): string => linePath<number>(xAt, yOf(line.y)).defined(defined).curve(curve).digits(1)(indexes) ?? '';
  const dot = (index: number): string => `M${xAt(index).toFixed(1)},${y(line.y[index]).toFixed(1)}h0.01`;
  return (
    <g class={isFaded ? 'faded' : ''} style={{ color }}>
      {low && high && <path class="band" d={between(yOf(low), yOf(high))} />}
      {style === 'area' && <path class="band" d={between(() => y.range()[0], yOf(line.y))} />}
      {style !== 'points' && <path class={line.reference ? 'trace reference' : 'trace'} d={trace()} />}
      {style === 'points' && (
        <path class={indexes.length > 60 ? 'dots small' : 'dots'} d={indexes.filter(defined).map(dot).join('')} />
      )}
    </g>
  );
}
