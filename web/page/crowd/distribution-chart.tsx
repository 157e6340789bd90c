import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { percentile } from '../../../results/outcome.ts';
import type { Chart } from '../../chart/chart.ts';
import { distributionSteps, SHARE_AXIS } from '../../chart/distribution.ts';
import { ChartView } from '../chart/chart-view.tsx';
import { formatNumber, formatValue } from '../format.ts';

export interface Distribution {
  readonly title: string;
  readonly label: string;
  readonly unit: string;
  /** Whether the receivers that suffer are those with the low values. */
  readonly lowIsBad?: boolean;
  /** The caption counts those above it. */
  readonly limit?: number;
  readonly lines: readonly { readonly label: string; readonly color: string; readonly sorted: Float64Array }[];
}

function caption({ unit, lowIsBad, limit, lines }: Distribution, receivers: number): string {
  const all = Float64Array.from(lines.flatMap(({ sorted }) => [...sorted])).sort();
  const at = (share: number): string => formatValue(percentile(all, share), unit);
  const above = limit === undefined ? 0 : all.filter((value) => value > limit).length;
  return [
    above > 0 &&
      `${formatNumber(above)} of ${formatNumber(all.length)} ${above === 1 ? 'is' : 'are'} above ${formatValue(limit, unit)}.`,
    `The median is ${at(0.5)}, and the worst ${at(lowIsBad ? 0 : 1)}.`,
    all.length < receivers && `It leaves out ${formatNumber(receivers - all.length)} without the figure.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** For each value, the share of a group's receivers that have it or less. */
export function DistributionChart(
  props: Distribution & { readonly subject: string; readonly receivers: number },
): VNode {
  const { title, subject, label, unit, lines, receivers } = props;
  const chart = useMemo(
    (): Chart => ({
      title,
      x: { label, unit },
      y: SHARE_AXIS,
      lines: lines.map(({ sorted, ...look }) => {
        const steps = distributionSteps(sorted);
        return { ...look, style: 'steps', x: steps.map(({ x }) => x), y: steps.map(({ y }) => y) };
      }),
      caption: caption(props, receivers),
    }),
    [lines],
  );
  return <ChartView chart={chart} subject={subject} />;
}
