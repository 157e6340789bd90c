import type { VNode } from 'preact';
import { displayUnit, ORDINAL_UNITS } from '../format.ts';
import type { Scale } from './line-mark.tsx';

export const PLOT_MARGIN = { left: 44, right: 12, top: 22, bottom: 22 } as const;
const PIXELS_PER_TICK = { x: 90, y: 36 };

export interface XAxis {
  /** `bps`, `s` and `fraction` are scaled for reading; another unit is shown as it is. */
  readonly unit: string;
  readonly label?: string;
  /** The default is the span of the data. */
  readonly domain?: readonly [number, number];
  readonly log?: boolean;
  /** Names for the values 0, 1, 2 … */
  readonly categories?: readonly string[];
}

/** A moment on the x axis, such as a scenario's event. */
export interface Marker {
  readonly at: number;
  readonly label: string;
  readonly description: string;
}

const tickFormat = new Intl.NumberFormat('en', { maximumSignificantDigits: 7 });
const compactFormat = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export function yTickCount(height: number): number {
  return Math.max(2, Math.round(height / PIXELS_PER_TICK.y));
}

export function BottomAxis({ x, axis, top }: { x: Scale; axis: XAxis; top: number }): VNode {
  const [left, right] = x.range();
  const count = Math.max(2, Math.floor((right - left) / PIXELS_PER_TICK.x));
  const { size, label } = displayUnit(axis.unit, Math.max(...x.domain().map(Math.abs)));
  const suffix = label === '%' || label === '' ? label : ` ${label}`;
  const labelled = (tick: number): boolean => !axis.log || x.tickFormat(count)(tick) !== '';
  const ticks = axis.categories?.map((_, index) => index) ?? x.ticks(count).filter(labelled);
  return (
    <g class="axis" transform={`translate(0,${top})`}>
      <path class="baseline" d={`M${left},0.5H${right}${ticks.map((tick) => `M${x(tick)},0v4`).join('')}`} />
      {ticks.map((tick) => (
        <text x={x(tick)} y={16} dx={x(tick) > right - 10 ? 10 : 0} class={x(tick) > right - 10 ? 'end' : 'middle'}>
          {axis.categories?.[tick] ?? tickFormat.format(tick / size) + suffix}
        </text>
      ))}
      {axis.label !== undefined && (
        <text x={(left + right) / 2} y={34} class="middle">
          {axis.label}
        </text>
      )}
    </g>
  );
}

export function LeftAxis({ x, y, unit }: { x: Scale; y: Scale; unit: string }): VNode {
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  const { size, label } = displayUnit(unit, Math.max(...y.domain().map(Math.abs)));
  const ticks = y.ticks(yTickCount(bottom - top)).filter((tick) => !ORDINAL_UNITS.has(unit) || Number.isInteger(tick));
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

const MOST_LABELLED_MARKERS = 20;

export function Markers({ x, markers, bottom }: { x: Scale; markers: readonly Marker[]; bottom: number }): VNode {
  const [from, to] = x.domain();
  const visible = markers.filter(({ at }) => at >= from && at <= to);
  return (
    <g>
      {visible.map(({ at, label, description }) => (
        <g class="marker" transform={`translate(${Math.round(x(at)) + 0.5},0)`}>
          <title>{description}</title>
          <path d={`M0,${PLOT_MARGIN.top - 6}V${bottom}`} />
          {visible.length <= MOST_LABELLED_MARKERS && (
            <>
              <circle cy={9} r={7} />
              <text y={12.5}>{label}</text>
            </>
          )}
        </g>
      ))}
    </g>
  );
}
