import { scaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { BottomAxis } from '../../chart/axes.tsx';
import { PLOT_MARGIN, ticksAcross } from '../../chart/lay-out-chart.ts';
import { shorten } from '../../shorten.ts';
import { stateName } from '../../statechart/notation.ts';
import { Figure } from '../chart/figure.tsx';
import { PointerLayer } from '../chart/pointer-layer.tsx';
import { useWidth } from '../chart/use-width.ts';
import type { Step } from '../model/steps.ts';
import { useTimeline } from '../timeline.tsx';

const BAR = 8;
/** Names up to this long fit in the margin; longer ones go above their lanes. */
const SHORT_NAME = 5;

interface StateLanesProps {
  /** The innermost states, by path. */
  readonly states: readonly string[];
  readonly steps: readonly Step[];
  readonly subject: string;
  /** When the state that a step began stops being known, if no step follows sooner. */
  knownUntil(step: Step): number;
}

/** One lane for each state, filled while the machine is in it. A stay of no length still leaves a hairline. */
export function StateLanes({ states, steps, subject, knownUntil }: StateLanesProps): VNode {
  const { domain } = useTimeline();
  const [frame, width] = useWidth();
  const namesFit = states.every((path) => stateName(path).length <= SHORT_NAME);
  const pitch = namesFit ? 16 : 28;
  const bottom = states.length * pitch + 4;
  const x = useMemo(
    () => scaleLinear(domain, [PLOT_MARGIN.left, Math.max(PLOT_MARGIN.left + 1, width - PLOT_MARGIN.right)]),
    [domain, width],
  );
  const lanes = useMemo(() => {
    const [from, to] = domain;
    const [left, right] = x.range();
    return states.map((path, lane) => {
      const top = (lane + 1) * pitch - BAR - 2;
      const stays = steps.map((step, index) => {
        const end = Math.min(steps[index + 1]?.time ?? Infinity, knownUntil(step), to);
        if (!step.active.includes(path) || step.time > to || end < from) return '';
        const start = x(Math.max(from, step.time));
        return `M${start.toFixed(1)},${top}H${Math.max(start + 1, x(end)).toFixed(1)}v${BAR}H${start.toFixed(1)}z`;
      });
      return (
        <g class="axis">
          <rect class="lane" x={left} y={top} width={right - left} height={BAR} />
          <path class="bar" d={stays.join('')} />
          <text x={namesFit ? left - 8 : left} y={namesFit ? top + BAR : top - 3} class={namesFit ? 'end' : ''}>
            {shorten(stateName(path), 40)}
          </text>
        </g>
      );
    });
  }, [states, steps, x]);
  const height = bottom + PLOT_MARGIN.bottom;
  return (
    <Figure title="State" subject={subject} caption="A lane is filled while the machine is in its state.">
      <div ref={frame}>
        <svg
          class="drawing"
          viewBox={`0 0 ${width} ${height}`}
          width={width}
          height={height}
          role="img"
          aria-label="State"
        >
          {lanes}
          <BottomAxis scale={x} ticks={ticksAcross(x, 's')} top={bottom} width={width} />
          <PointerLayer x={x} top={0} bottom={bottom} />
        </svg>
      </div>
    </Figure>
  );
}
