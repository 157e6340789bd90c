import type { VNode } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';
import { Markers, type Span, SPAN_LEGENDS, Spans } from './annotations.tsx';
import { LeftAxis, PLOT_MARGIN, BottomAxis } from './axes.tsx';
import { timeScale, yScale } from './chart-scales.ts';
import { Figure, LegendKey } from './figure.tsx';
import { LineLegend } from './line-legend.tsx';
import { LineMark } from './line-mark.tsx';
import { countsThings, type Line } from './line.ts';
import { PointerLayer } from './pointer-layer.tsx';
import { useWidth } from './use-width.ts';

/** Room for a line's thickness at the plot's top and bottom. */
const OVERHANG = 4;

export interface ChartContent {
  readonly title: string;
  /** Of the y axis. `bps`, `s` and `fraction` are scaled for reading; another unit is shown as it is. */
  readonly unit: string;
  /** The plot is redrawn only when this is a new object. */
  readonly lines: readonly Line[];
  readonly spans?: readonly Span[];
}

interface TimeChartProps extends ChartContent {
  readonly subject?: string;
  readonly height?: number;
}

/** Lines over the run's time. It shares the page's cursor and zoom, and marks the warm-up and the scenario's events. */
export function TimeChart({ title, subject, unit, lines, spans = [], height = 190 }: TimeChartProps): VNode {
  const { domain, markers, cursor } = useTimeline();
  const { warmup } = useView().run.data.summary;
  const [frame, width] = useWidth();
  const clip = useId();
  const [hover, setHover] = useState<number | undefined>(undefined);
  const [hidden, setHidden] = useState<readonly string[]>([]);
  const [stressed, setStressed] = useState<string | undefined>(undefined);
  const bottom = height - PLOT_MARGIN.bottom;
  const top = PLOT_MARGIN.top - OVERHANG;
  const x = useMemo(() => timeScale(domain, width), [domain, width]);
  const plot = useMemo(() => {
    if (width === 0) return null;
    const shown = lines.filter(({ label }) => !hidden.includes(label));
    const stresses = shown.some(({ label }) => label === stressed);
    const y = yScale(unit, shown, x, bottom, warmup);
    const [left, right] = x.range();
    return (
      <g>
        <clipPath id={clip}>
          <rect x={left} y={top} width={right - left} height={bottom + OVERHANG - top} />
        </clipPath>
        <LeftAxis x={x} y={y} unit={unit} isWhole={shown.every(countsThings)} />
        <BottomAxis x={x} top={bottom} />
        <Markers x={x} markers={markers} bottom={bottom} />
        <g clip-path={`url(#${clip})`}>
          <Spans
            x={x}
            spans={warmup > 0 ? [{ kind: 'warm-up', from: 0, to: warmup }, ...spans] : spans}
            bottom={bottom}
          />
          {shown.toReversed().map((line) => (
            <LineMark line={line} x={x} y={y} isFaded={stresses && line.label !== stressed} />
          ))}
        </g>
      </g>
    );
  }, [x, lines, hidden, stressed, unit, markers, bottom]);

  const legend = (
    <>
      <LineLegend {...{ lines, unit, hidden }} readAt={hover ?? cursor} onHide={setHidden} onStress={setStressed} />
      {Object.entries(SPAN_LEGENDS).map(
        ([kind, key]) => spans.some((span) => span.kind === kind) && <LegendKey {...key} />,
      )}
    </>
  );
  return (
    <Figure title={title} subject={subject} legend={legend}>
      <div ref={frame}>
        <svg
          class="drawing"
          viewBox={`0 0 ${width} ${height}`}
          width={width}
          height={height}
          role="img"
          aria-label={title}
        >
          {plot}
          <PointerLayer {...{ x, top, bottom, hover }} onHover={setHover} />
        </svg>
      </div>
    </Figure>
  );
}
