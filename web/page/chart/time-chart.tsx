import type { VNode } from 'preact';
import { useTimeline } from '../timeline.tsx';
import { Chart, type ChartProps } from './chart.tsx';

/** A chart over the run's time in seconds. It shares the page's cursor and zoom, and marks the scenario's events. */
export function TimeChart(props: Pick<ChartProps, 'title' | 'subject' | 'unit' | 'lines' | 'height'>): VNode {
  const { axis, markers, cursor, scrub } = useTimeline();
  return <Chart {...props} xAxis={axis} markers={markers} cursor={cursor} onScrub={scrub} />;
}
