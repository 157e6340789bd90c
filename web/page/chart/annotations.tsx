import type { VNode } from 'preact';
import { PLOT_MARGIN } from './axes.tsx';
import type { Scale } from './line-mark.tsx';

/** A moment on the x axis, such as a scenario's event. */
export interface Marker {
  readonly at: number;
  readonly label: string;
  readonly description: string;
}

/** What a legend calls each kind of span, which is also its class. The warm-up is explained in the hints. */
export const SPAN_LEGENDS = {
  freeze: { label: 'freeze', color: 'var(--freeze)' },
  'start-up': { label: 'no picture yet', color: 'var(--outage)' },
  outage: { label: 'link down', color: 'var(--outage)' },
};

/** A shaded stretch of time. */
export interface Span {
  readonly kind: 'warm-up' | keyof typeof SPAN_LEGENDS;
  readonly from: number;
  readonly to: number;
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

export function Spans({ x, spans, bottom }: { x: Scale; spans: readonly Span[]; bottom: number }): VNode {
  const { top } = PLOT_MARGIN;
  return (
    <g>
      {spans.map(({ kind, from, to }) => (
        <rect class={kind} x={x(from)} y={top} width={Math.max(1, x(to) - x(from))} height={bottom - top} />
      ))}
    </g>
  );
}
