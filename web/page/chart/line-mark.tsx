import type { ScaleContinuousNumeric } from 'd3-scale';
import { area, curveLinear, curveStepAfter, line as linePath } from 'd3-shape';
import type { VNode } from 'preact';
import { indexesWithin, type Line } from './line.ts';

export type Scale = ScaleContinuousNumeric<number, number>;

/** Draws one line of a chart. */
export function LineMark({ line, x, y }: { line: Line; x: Scale; y: Scale }): VNode {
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
  const forEachPoint = (draw: (index: number) => string): string => indexes.filter(defined).map(draw).join('');
  const dot = (index: number): string => `M${xAt(index).toFixed(1)},${y(line.y[index]).toFixed(1)}h0.01`;
  const whisker = (index: number): string => {
    const [bottom, top] = [y(low?.[index] ?? NaN), y(high?.[index] ?? NaN)];
    return Number.isFinite(bottom + top) ? `M${xAt(index) - 3},${bottom}h6m-3,0V${top}m-3,0h6` : '';
  };
  const dotted = style === 'points' || style === 'marked';
  return (
    <g style={{ color }}>
      {low && high && !dotted && <path class="band" d={between(yOf(low), yOf(high))} />}
      {low && high && dotted && <path class="trace whiskers" d={forEachPoint(whisker)} />}
      {style === 'area' && <path class="band" d={between(() => y.range()[0], yOf(line.y))} />}
      {style !== 'points' && <path class={line.reference ? 'trace reference' : 'trace'} d={trace()} />}
      {dotted && <path class={indexes.length > 60 ? 'dots small' : 'dots'} d={forEachPoint(dot)} />}
    </g>
  );
}
