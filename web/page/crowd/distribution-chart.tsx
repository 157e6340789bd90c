import { scaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import { percentile } from '../../../results/outcome.ts';
import { BottomAxis, LeftAxis, PLOT_MARGIN } from '../chart/axes.tsx';
import { EMPTY_HEIGHTS, timeScale } from '../chart/chart-scales.ts';
import { Figure, LegendKey } from '../chart/figure.tsx';
import { useWidth } from '../chart/use-width.ts';
import { formatNumber, formatValue } from '../format.ts';

const HEIGHT = 190;

export interface Distribution {
  readonly title: string;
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
  const { title, subject, unit, lines } = props;
  const [frame, width] = useWidth();
  const bottom = HEIGHT - PLOT_MARGIN.bottom;
  const highest = Math.max(...lines.map(({ sorted }) => sorted[sorted.length - 1])) || (EMPTY_HEIGHTS[unit] ?? 1);
  const x = timeScale([0, highest], width).nice(5);
  const y = scaleLinear([0, 1], [bottom, PLOT_MARGIN.top]);
  const stepsOf = (sorted: Float64Array): string => {
    // Of the receivers that share half a pixel, the last makes the step.
    const heights = new Map(
      Array.from(sorted, (value, index) => [Math.round(2 * x(value)) / 2, (index + 1) / sorted.length]),
    );
    const steps = Array.from(heights, ([left, share]) => `H${left}V${y(share).toFixed(1)}`);
    return `M${x(sorted[0]).toFixed(1)},${bottom}${steps.join('')}`;
  };
  const legend = lines.length > 1 && lines.map(({ label, color }) => <LegendKey label={label} color={color} />);
  return (
    <Figure title={title} subject={subject} legend={legend}>
      <div ref={frame}>
        <svg
          class="drawing"
          viewBox={`0 0 ${width} ${HEIGHT}`}
          width={width}
          height={HEIGHT}
          role="img"
          aria-label={title}
        >
          {width > 0 && (
            <g>
              <LeftAxis x={x} y={y} unit="fraction" isWhole={false} />
              <BottomAxis x={x} top={bottom} unit={unit} />
              {lines.toReversed().map(({ color, sorted }) => (
                <path class="trace" style={{ color }} d={stepsOf(sorted)} />
              ))}
            </g>
          )}
        </svg>
      </div>
      <p class="hint">{caption(props, props.receivers)}</p>
    </Figure>
  );
}
