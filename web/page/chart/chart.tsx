import type { VNode } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import { formatValue, shorten } from '../format.ts';
import { BottomAxis, LeftAxis, type Marker, Markers, PLOT_MARGIN, type XAxis } from './axes.tsx';
import { xScale, yScale } from './chart-scales.ts';
import { Figure } from './figure.tsx';
import { LineMark } from './line-mark.tsx';
import { type Line, valueAt } from './line.ts';
import { PointerLayer } from './pointer-layer.tsx';
import { useWidth } from './use-width.ts';

const AXIS_LABEL_HEIGHT = 18;

export interface ChartProps {
  readonly title: string;
  readonly subject?: string;
  /** Of the y axis. `bps`, `s` and `fraction` are scaled for reading; another unit is shown as it is. */
  readonly unit: string;
  /** The plot is redrawn only when `lines`, `xAxis` or `markers` is a new object. */
  readonly lines: readonly Line[];
  readonly xAxis: XAxis;
  readonly markers?: readonly Marker[];
  readonly height?: number;
  /** The legend gives each line's value here, or under the pointer. */
  readonly cursor?: number;
  onScrub?(at: number): void;
}

/** Lines over a numeric x axis, with a legend that reads out values and hides lines. */
export function Chart({
  title,
  subject,
  unit,
  lines,
  xAxis,
  markers,
  cursor,
  onScrub,
  height = 190,
}: ChartProps): VNode {
  const [frame, width] = useWidth();
  const clip = useId();
  const [hover, setHover] = useState<number | undefined>(undefined);
  const [hidden, setHidden] = useState<readonly string[]>([]);
  const bottom = height - PLOT_MARGIN.bottom - (xAxis.label === undefined ? 0 : AXIS_LABEL_HEIGHT);
  const x = useMemo(() => xScale(xAxis, lines, width), [xAxis, lines, width]);
  const plot = useMemo(() => {
    if (width === 0) return null;
    const shown = lines.filter(({ label }) => !hidden.includes(label));
    const y = yScale(unit, shown, x, bottom);
    const [left, right] = x.range();
    return (
      <g>
        <clipPath id={clip}>
          <rect x={left} y={PLOT_MARGIN.top - 4} width={right - left} height={bottom - PLOT_MARGIN.top + 8} />
        </clipPath>
        <LeftAxis x={x} y={y} unit={unit} />
        <BottomAxis x={x} axis={xAxis} top={bottom} />
        <Markers x={x} markers={markers ?? []} bottom={bottom} />
        <g clip-path={`url(#${clip})`}>
          {shown.toReversed().map((line) => (
            <LineMark line={line} x={x} y={y} />
          ))}
        </g>
      </g>
    );
  }, [x, hidden, unit, markers, bottom]);

  const readAt = hover ?? cursor;
  const legend = lines.map((line) => {
    const { label, color, reference } = line;
    const isShown = !hidden.includes(label);
    const toggle = (): void => setHidden(isShown ? [...hidden, label] : hidden.filter((other) => other !== label));
    return (
      <button class="legend-entry" data-legend={label} aria-pressed={isShown} title={label} onClick={toggle}>
        <span class={reference ? 'swatch dashed' : 'swatch'} style={{ color }} />
        {shorten(label, 32)}
        <b class={`reading ${unit === 'bps' || unit === 's' ? 'wide' : ''}`}>
          {readAt === undefined ? '' : formatValue(valueAt(line, readAt), unit)}
        </b>
      </button>
    );
  });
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
          <PointerLayer {...{ x, bottom, cursor, hover, onScrub }} top={PLOT_MARGIN.top - 4} onHover={setHover} />
        </svg>
      </div>
    </Figure>
  );
}
