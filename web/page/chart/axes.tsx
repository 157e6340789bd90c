import type { VNode } from 'preact';
import { displayUnit } from '../../display-unit.ts';
import type { Scale } from './line-mark.tsx';

export const PLOT_MARGIN = { left: 44, right: 12, top: 22, bottom: 22 } as const;
const PIXELS_PER_TICK = { x: 76, y: 30 };

const tickFormat = new Intl.NumberFormat('en', { maximumSignificantDigits: 7 });
const compactFormat = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export function yTickCount(height: number): number {
  return Math.max(2, Math.round(height / PIXELS_PER_TICK.y));
}

export function BottomAxis({ x, top, unit = 's' }: { x: Scale; top: number; unit?: string }): VNode {
  const [left, right] = x.range();
  const count = Math.max(2, Math.floor((right - left) / PIXELS_PER_TICK.x));
  const { size, label } = displayUnit(unit, x.domain()[1]);
  const ticks = x.ticks(count);
  return (
    <g class="axis" transform={`translate(0,${top})`}>
      <path class="baseline" d={`M${left},0.5H${right}${ticks.map((tick) => `M${x(tick)},0v4`).join('')}`} />
      {ticks.map((tick) => (
        <text x={x(tick)} y={16} dx={x(tick) > right - 10 ? 10 : 0} class={x(tick) > right - 10 ? 'end' : 'middle'}>
          {tickFormat.format(tick / size) + (unit === 'fraction' ? label : ` ${label}`)}
        </text>
      ))}
    </g>
  );
}

export function LeftAxis({ x, y, unit, isWhole }: { x: Scale; y: Scale; unit: string; isWhole: boolean }): VNode {
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  const { size, label } = displayUnit(unit, Math.max(...y.domain().map(Math.abs)));
  const ticks = y.ticks(yTickCount(bottom - top)).filter((tick) => !isWhole || size < 1 || Number.isInteger(tick));
  return (
    <g class="axis">
      <path class="grid" d={ticks.map((tick) => `M${left},${Math.round(y(tick)) + 0.5}H${right}`).join('')} />
      {ticks.map((tick) => (
        <text x={left - 8} y={y(tick) + 4} class="end">
          {(Math.abs(tick / size) >= 1e4 ? compactFormat : tickFormat).format(tick / size)}
        </text>
      ))}
      <text x={label.length > 5 ? 0 : left - 8} y={top - 11} class={label.length > 5 ? '' : 'end'}>
        {label}
      </text>
    </g>
  );
}
