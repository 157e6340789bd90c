import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { readerOf } from '../../../core/descriptor.ts';
import { rowDescriptors } from '../../../results/descriptors.ts';
import { SERIES_COLORS, seriesColor } from '../../chart/line.ts';
import { groupReceivers } from '../model/groups.ts';
import type { Run } from '../model/run.ts';
import { Section } from '../section.tsx';
import { useView } from '../view.ts';
import { type Distribution, DistributionChart } from './distribution-chart.tsx';

/** The standard figures that get a chart. A caption counts the receivers above the `limit`. */
const STANDARD = new Map<string, Pick<Distribution, 'title' | 'limit'>>([
  ['throughput', { title: 'Throughput of each' }],
  ['lossRate', { title: 'Loss of each', limit: 0.01 }],
  ['delay.p95', { title: '95th percentile of each one’s delay' }],
  ['longestGap', { title: 'Longest gap of each', limit: 1 }],
]);

function distributionsOf(run: Run): Distribution[] {
  // A line of one receiver is no distribution, so there is never a line for each.
  const groups = groupReceivers(run, run.audience, Math.min(SERIES_COLORS, run.audience.length - 1));
  const shown = rowDescriptors([run.data.summary]).filter(
    ({ name, shown }) => STANDARD.has(name) || (shown === 'everywhere' && name.includes('figures.')),
  );
  return (
    shown
      .map(({ name, label, unit, better }) => ({
        ...(STANDARD.get(name) ?? { title: `${label}, by receiver` }),
        label,
        unit,
        lowIsBad: better === 'higher',
        lines: groups
          .map(({ label, members }, index) => ({
            label,
            color: seriesColor(index),
            sorted: Float64Array.from(members.flatMap(({ summary }) => readerOf(name)(summary) ?? [])).sort(),
          }))
          .filter(({ sorted }) => sorted.length > 0),
      }))
      // A protocol's figure that is 0 for all has nothing to show.
      .filter(({ limit, lines }) => lines.some(({ sorted }) => limit !== undefined || sorted[sorted.length - 1] > 0))
  );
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
