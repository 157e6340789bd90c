import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { ReceiverSummary } from '../../../results/summary.ts';
import { SERIES_COLORS, seriesColor } from '../chart/line.ts';
import { groupReceivers } from '../model/groups.ts';
import type { Run } from '../model/run.ts';
import { Section } from '../section.tsx';
import { useView } from '../view.ts';
import { type Distribution, DistributionChart } from './distribution-chart.tsx';

const CHARTS: readonly (Omit<Distribution, 'lines'> & { of(row: ReceiverSummary): number | null })[] = [
  { title: 'Throughput of each', unit: 'bps', lowIsBad: true, of: ({ throughput }) => throughput },
  { title: 'Loss of each', unit: 'fraction', limit: 0.01, of: ({ lossRate }) => lossRate },
  { title: '95th percentile of each one’s delay', unit: 's', of: ({ delay }) => delay.p95 },
  { title: 'Longest gap of each', unit: 's', limit: 1, of: ({ longestGap }) => longestGap },
];

function distributionsOf(run: Run): Distribution[] {
  // A line of one receiver is no distribution, so there is never a line for each.
  const groups = groupReceivers(run, run.audience, Math.min(SERIES_COLORS, run.audience.length - 1));
  return CHARTS.map(({ of, ...chart }) => ({
    ...chart,
    lines: groups
      .map(({ label, members }, index) => ({
        label,
        color: seriesColor(index),
        sorted: Float64Array.from(members.flatMap(({ summary }) => of(summary) ?? [])).sort(),
      }))
      .filter(({ sorted }) => sorted.length > 0),
  })).filter(({ lines }) => lines.length > 0);
}

/** How the figures are spread over the receivers, which shows the few that a median hides. */
export function Crowd(): VNode {
  const { run } = useView();
  const charts = useMemo(() => distributionsOf(run), [run]);
  return (
    <Section
      id="crowd"
      title="Distributions"
      hint="A line gives the share of a group’s receivers whose figure is at most that value."
    >
      <div class="chart-grid fills">
        {charts.map((chart) => (
          <DistributionChart
            key={chart.title}
            {...chart}
            subject={run.data.summary.name}
            receivers={run.audience.length}
          />
        ))}
      </div>
    </Section>
  );
}
