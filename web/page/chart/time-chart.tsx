import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Chart, type Span, TIME_AXIS } from '../../chart/chart.ts';
import type { Line } from '../../chart/line.ts';
import { OVERHANG } from '../../chart/plot.tsx';
import { formatValue } from '../format.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';
import { ChartView } from './chart-view.tsx';
import { PointerLayer } from './pointer-layer.tsx';

export interface ChartContent {
  readonly title: string;
  /** Of the y axis. `bps`, `s` and `fraction` are scaled for reading; another unit is shown as it is. */
  readonly unit: string;
  /** The plot is redrawn only when this is a new object. */
  readonly lines: readonly Line[];
  readonly spans?: readonly Span[];
  /** For the saved file. */
  readonly caption?: string;
}

interface TimeChartProps extends ChartContent {
  readonly subject?: string;
  readonly height?: number;
}

/** Lines over the run's time. It shares the page's cursor and zoom, and marks the warm-up and the scenario's events. */
export function TimeChart({ title, subject, unit, lines, spans = [], caption, height }: TimeChartProps): VNode {
  const { domain, markers, cursor } = useTimeline();
  const { summary, interval } = useView().run.data;
  const chart = useMemo((): Chart => {
    const { warmup, name, seed } = summary;
    const bins = lines.some(({ isBinned }) => isBinned) && `Each point is a mean over ${formatValue(interval, 's')}.`;
    return {
      title,
      x: TIME_AXIS,
      y: { label: title.replace(/, at .*/s, ''), unit },
      lines,
      markers,
      spans: warmup > 0 ? [{ kind: 'warm-up', from: 0, to: warmup }, ...spans] : spans,
      caption: [`One run of ${name}, with seed ${seed}.`, bins, caption].filter(Boolean).join(' '),
    };
  }, [title, lines, unit, markers]);
  return (
    <ChartView
      {...{ chart, subject, height }}
      span={domain}
      readAt={cursor}
      hidesCaption
      overlay={({ x, box }, hover, onHover) => (
        <PointerLayer {...{ x, hover, onHover }} top={box.top - OVERHANG} bottom={box.bottom} />
      )}
    />
  );
}
