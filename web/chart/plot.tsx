import type { VNode } from 'preact';
import { Axes } from './axes.tsx';
import { type Chart, SPAN_KINDS } from './chart.ts';
import { Badge, MOST_LABELLED_MARKERS } from './keys.tsx';
import type { Layout } from './lay-out-chart.ts';
import { DASHES, LineMark } from './line-mark.tsx';

/** Room for a line's thickness, or a mark, at the plot's edge. */
export const OVERHANG = 5;

interface PlotProps {
  readonly chart: Chart;
  readonly layout: Layout;
  /** Unique in the document. */
  readonly id: string;
  /** The label of a line that is to stand out. */
  readonly stressed?: string;
}

function Markers({ chart: { markers = [] }, layout: { x, box } }: PlotProps): VNode {
  const [from, to] = x.domain();
  const visible = markers.filter(({ at }) => at >= from && at <= to);
  return (
    <>
      {visible.map(({ at, label, description }) => (
        <g class="marker" transform={`translate(${Math.round(x(at)) + 0.5},0)`}>
          <title>{description}</title>
          <path d={`M0,${box.top - 6}V${box.bottom}`} stroke="var(--faint)" stroke-dasharray="2 3" />
          {visible.length <= MOST_LABELLED_MARKERS && <Badge text={label} x={0} y={9} />}
        </g>
      ))}
    </>
  );
}

/** All of a chart but its title and legend. Its looks are attributes, so that it needs no style sheet. */
export function Plot(props: PlotProps): VNode {
  const { chart, layout, id, stressed } = props;
  const { box, x, y, lines, rows } = layout;
  const stresses = lines.some(({ label }) => label === stressed);
  const side = lines.some(({ shape }) => shape !== undefined) ? OVERHANG : 1;
  const height = box.bottom - box.top;
  return (
    <g>
      <clipPath id={id}>
        <rect
          x={box.left - side}
          y={box.top - OVERHANG}
          width={box.right - box.left + 2 * side}
          height={height + 2 * OVERHANG}
        />
      </clipPath>
      <Axes {...layout} />
      <Markers {...props} />
      <g clip-path={`url(#${id})`}>
        {chart.spans?.map(({ kind, from, to }) => (
          <rect
            class={kind}
            x={x(from)}
            y={box.top}
            width={Math.max(1, x(to) - x(from))}
            height={height}
            fill={SPAN_KINDS[kind].color}
            fill-opacity={SPAN_KINDS[kind].opacity}
          />
        ))}
        {chart.bounds?.map(({ value }) => (
          <path
            class="bound"
            d={rows ? `M${y(value)},${box.top}V${box.bottom}` : `M${box.left},${y(value)}H${box.right}`}
            stroke="var(--ink)"
            stroke-dasharray={DASHES}
          />
        ))}
        {lines.toReversed().map((line) => (
          <LineMark line={line} layout={layout} isFaded={stresses && line.label !== stressed} />
        ))}
      </g>
    </g>
  );
}
