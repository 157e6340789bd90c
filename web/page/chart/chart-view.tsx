import type { ComponentChildren, VNode } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import type { Chart, Framing, Range } from '../../chart/chart.ts';
import { backgroundKeys } from '../../chart/keys.tsx';
import { type Layout, layOutChart } from '../../chart/lay-out-chart.ts';
import { Plot } from '../../chart/plot.tsx';
import { chartFile } from '../../chart/svg-file.tsx';
import { numbersIn, useAddress } from '../address.ts';
import { Figure, fullTitleOf, KeyEntry } from './figure.tsx';
import { LineLegend } from './line-legend.tsx';
import { RangeFields } from './range-fields.tsx';
import { nameOf } from './save-svg.ts';
import { useWidth } from './use-width.ts';

/** A lone point is read out within this many pixels. */
const READING_REACH = 6;

/** What lies over a plot and takes the pointer. `hover` is a value of x. */
export type Overlay = (layout: Layout, hover: number | undefined, onHover: (at?: number) => void) => ComponentChildren;

interface ChartViewProps {
  /** The plot is redrawn only when this is a new object. */
  readonly chart: Chart;
  readonly subject?: string;
  readonly height?: number;
  /** Of x, unless the reader chooses another for this chart. */
  readonly span?: Range;
  /** Where the legend reads the lines while the pointer is elsewhere. Without it there are no readings. */
  readonly readAt?: number;
  /** The page has said it already, so only a saved file has the caption. */
  readonly hidesCaption?: boolean;
  readonly overlay?: Overlay;
  /** They are placed over the plot. */
  readonly children?: ComponentChildren;
}

/** A chart on a page. The reader can hide lines, choose a range, and save the result. */
export function ChartView({
  chart,
  subject,
  height = 190,
  span,
  readAt,
  hidesCaption,
  overlay,
  children,
}: ChartViewProps): VNode {
  const title = fullTitleOf(chart.title, subject);
  const [frame, width] = useWidth();
  const id = useId();
  const [hover, setHover] = useState<number | undefined>(undefined);
  const [stressed, setStressed] = useState<string | undefined>(undefined);
  const [isRanging, setRanging] = useState(false);
  const [range, setRange] = useAddress(`range.${nameOf(title)}`);
  const [hiding, setHiding] = useAddress(`hide.${nameOf(title)}`);
  const framing = useMemo((): Required<Framing> => {
    const [left = span?.[0], right = span?.[1], bottom, top] = numbersIn(range);
    const x: Range = (left ?? -Infinity) < (right ?? Infinity) ? [left, right] : (span ?? []);
    return { x, y: [bottom, top], hidden: hiding?.split('\n') ?? [] };
  }, [range, hiding, span]);
  const layout = useMemo(() => layOutChart(chart, { width: width || 400, height }, framing), [chart, width, framing]);
  const plot = useMemo(() => <Plot {...{ chart, layout, id, stressed }} />, [layout, stressed]);

  const at = hover ?? readAt;
  const reach = layout.x.invert(layout.box.left + READING_REACH) - layout.x.domain()[0];
  const legend = (
    <>
      <LineLegend
        lines={chart.lines.filter(({ label }) => at !== undefined || label !== chart.y.label)}
        unit={chart.y.unit ?? ''}
        reading={at === undefined ? undefined : { at, reach }}
        hidden={framing.hidden}
        onHide={(labels) => setHiding(labels.join('\n') || undefined)}
        onStress={setStressed}
      />
      {backgroundKeys(chart, layout).map((key) => (
        <KeyEntry {...key} />
      ))}
    </>
  );
  const tools = (
    <button
      class={`quiet save ${range ? 'in-use' : ''}`}
      aria-label={`Range of ${title}`}
      aria-expanded={isRanging}
      onClick={() => setRanging(!isRanging)}
    >
      Range
    </button>
  );
  return (
    <Figure {...{ title: chart.title, subject, legend, tools }} toFile={() => chartFile({ ...chart, title }, framing)}>
      {isRanging && <RangeFields chart={chart} layout={layout} range={range} onChange={setRange} />}
      <div class="plot-frame" ref={frame} style={{ minHeight: `${layout.height}px` }}>
        {width > 0 && (
          <svg class="drawing" viewBox={`0 0 ${width} ${layout.height}`} width={width} height={layout.height}>
            <g role="img" aria-label={chart.title}>
              {plot}
            </g>
            {overlay?.(layout, hover, setHover)}
          </svg>
        )}
        {children}
      </div>
      {chart.caption && !hidesCaption && <p class="caption">{chart.caption}</p>}
    </Figure>
  );
}
