import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { ALL_ZERO } from '../../data/series-format.ts';
import { type Line, REFERENCE_COLOR, seriesColor } from '../../chart/line.ts';
import { type ChartContent, TimeChart } from '../chart/time-chart.tsx';
import { outagesOf } from '../model/outages.ts';
import type { Run } from '../model/run.ts';

const HEIGHT = 130;

function chartsOf(run: Run, id: number): ChartContent[] {
  const link = run.data.links[id];
  const reference = { color: REFERENCE_COLOR, reference: true, style: 'steps', until: run.now } as const;
  const capacity = link.capacity === undefined ? { x: [0], y: [link.bandwidth] } : run.series.steps(link.capacity);
  const filled = (label: string, series: number, color = seriesColor(0)): Line => ({
    ...run.series.points(series),
    label,
    color,
    style: 'area',
  });
  const causes = [
    ['queue drops', link.queueDrops, 'var(--bad)'],
    ['ECN marks', link.marked, seriesColor(2)],
    ['link down', link.downDrops, seriesColor(3)],
    ['channel losses', link.channelLosses, seriesColor(1)],
  ] as const;
  const seen = causes.filter(([, series], index) => index === 0 || series !== ALL_ZERO);
  const limit: Line[] =
    link.queueLimit === null ? [] : [{ ...reference, x: [0], y: [link.queueLimit], label: 'limit at the start' }];
  return [
    {
      title: 'Load',
      unit: 'bps',
      spans: outagesOf(run, [id]),
      lines: [
        filled('sent', link.rate),
        { ...reference, ...capacity, label: link.cell === undefined ? 'capacity' : 'rate of unicast frames' },
      ],
    },
    {
      title: 'Queue',
      unit: 'packets',
      lines: [filled('mean', link.queue), ...limit],
    },
    {
      title: 'Queue delay',
      unit: 's',
      lines: [
        filled('mean', link.meanWait),
        { ...run.series.points(link.longestWait), label: 'longest', color: seriesColor(1) },
      ],
    },
    {
      title: 'Drops and marks',
      unit: 'packets/s',
      lines: seen.map(([label, series, color]) => filled(label, series, color)),
    },
  ];
}

export function LinkCharts({ run, link }: { run: Run; link: number }): VNode {
  const charts = useMemo(() => chartsOf(run, link), [run, link]);
  return (
    <div class="stack" id="link-charts">
      <h3 class="subject">
        {run.linkName(link)} <span class="muted">{run.data.links[link].queueKind}</span>
      </h3>
      {charts.map((chart) => (
        <TimeChart key={chart.title} {...chart} subject={run.linkName(link)} height={HEIGHT} />
      ))}
    </div>
  );
}
