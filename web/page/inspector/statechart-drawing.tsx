import { curveBasis, line } from 'd3-shape';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { TransitionNames } from '../../../core/transition-names.ts';
import { isWithin } from '../../statechart/notation.ts';
import type { Statechart } from '../../statechart/statechart.ts';
import { Figure, LegendOption } from '../chart/figure.tsx';
import { pressable } from '../controls/pressable.ts';
import type { Step } from '../model/steps.ts';
import type { Point } from '../point.ts';
import { type Arrow, layOutStatechart, PADDING, TITLE_HEIGHT } from './lay-out-statechart.ts';
import { LINE_HEIGHT, type TextLine } from './statechart-text.ts';

/** A wide drawing shrinks this far before it scrolls. */
const SMALLEST_SCALE = 0.75;
const SMALLEST_FULL_SCALE = 0.85;
/** A drawing wider than this could not be read beside the charts, so it starts at full size. */
const WIDEST_BESIDE_CHARTS = 900;
const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

function isTaken(transitions: readonly TransitionNames[], step: Step | undefined): boolean {
  const fields = ['source', 'target', 'event', 'guard'] as const;
  return transitions.some((transition) => fields.every((field) => transition[field] === step?.[field]));
}

function Lines({ lines, x, y, step }: Point & { lines: readonly TextLine[]; step: Step | undefined }): VNode {
  return (
    <>
      {lines.map(({ text, indent, kind, transitions }, index) => (
        <text
          x={x + indent}
          y={y + (index + 1) * LINE_HEIGHT - 4}
          class={`${kind} ${isTaken(transitions, step) ? 'taken' : ''}`}
        >
          {text}
        </text>
      ))}
    </>
  );
}

function ArrowLine({ arrow: { points, transitions }, step }: { arrow: Arrow; step: Step | undefined }): VNode {
  const [before, tip] = points.slice(-2);
  const degrees = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return (
    <g class={isTaken(transitions, step) ? 'arrow taken' : 'arrow'}>
      <path class="shaft" d={curve([...points]) ?? ''} />
      <path class="head" d="M0,0l-8,-3.5v7z" transform={`translate(${tip.x},${tip.y}) rotate(${degrees})`} />
      {transitions.length === 0 && <circle class="head" cx={points[0].x} cy={points[0].y} r={4} />}
    </g>
  );
}

/** Keeps the active state in sight in a drawing that scrolls, and the transition to it if there is room. */
function scrollToLit(frame: HTMLElement): void {
  if (frame.scrollWidth <= frame.clientWidth) return;
  for (const lit of ['.arrow-label .taken', '.leaf[aria-current=true]'].flatMap((kind) => [
    ...frame.querySelectorAll(kind),
  ])) {
    const [{ left, right }, view] = [lit.getBoundingClientRect(), frame.getBoundingClientRect()];
    frame.scrollLeft += Math.min(0, left - PADDING - view.left) || Math.max(0, right + PADDING - view.right);
  }
}

interface StatechartDrawingProps {
  readonly chart: Statechart;
  readonly subject: string;
  /** The latest step: its transition and the states that it left active are lit. */
  readonly step: Step | undefined;
  onPickState(path: string): void;
}

export function StatechartDrawing({ chart, subject, step, onPickState }: StatechartDrawingProps): VNode {
  const [withActions, setWithActions] = useState(false);
  const [wantsFullSize, setFullSize] = useState<boolean | undefined>(undefined);
  // A live run sends the same machine again with each update.
  const { boxes, arrows } = useMemo(() => layOutStatechart(chart, withActions), [JSON.stringify(chart), withActions]);
  const [width, height] = [boxes[0].width + 2, boxes[0].height + 2];
  const isFullSize = wantsFullSize ?? width > WIDEST_BESIDE_CHARTS;
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => scrollToLit(frame.current as HTMLDivElement), [step?.time, step?.target, boxes, isFullSize]);
  const options = (
    <>
      <LegendOption label="Show actions" isOn={withActions} onChange={setWithActions} />
      <LegendOption label="Full size" isOn={isFullSize} onChange={setFullSize} />
    </>
  );
  return (
    <Figure title="Statechart" subject={subject} legend={options}>
      <div class="scrolls" ref={frame}>
        <svg
          class={isFullSize ? 'drawing statechart full-size' : 'drawing statechart'}
          viewBox={`0 0 ${width} ${height}`}
          style={{
            maxWidth: `${width}px`,
            minWidth: `${width * (isFullSize ? SMALLEST_FULL_SCALE : SMALLEST_SCALE)}px`,
          }}
        >
          <g transform="translate(1,1)">
            {boxes.map(({ state, lines, x, y, ...size }) => {
              if (state.path === '' && lines.length === 0) return null;
              const isActive = step?.active.some((path) => isWithin(path, state.path)) ?? false;
              const isLeaf = state.children.length === 0;
              const isBare = isLeaf && lines.length === 0;
              return (
                <g
                  class={`state ${isLeaf ? 'leaf' : 'outer'} ${state.type}`}
                  data-state={state.path}
                  aria-current={isActive}
                  transform={`translate(${x},${y})`}
                  {...(isLeaf ? pressable(`State ${state.key}`, () => onPickState(state.path)) : {})}
                >
                  {state.description !== '' && <title>{state.description}</title>}
                  <rect {...size} rx={8} />
                  <text x={isBare ? size.width / 2 : PADDING} y={20} class={isBare ? 'name middle' : 'name'}>
                    {state.key}
                  </text>
                  <Lines lines={lines} x={PADDING} y={TITLE_HEIGHT - 2} step={step} />
                </g>
              );
            })}
            {arrows.map((arrow) => (
              <ArrowLine arrow={arrow} step={step} />
            ))}
            {arrows.map(
              ({ label, lines }) =>
                lines.length > 0 && (
                  <g class="arrow-label">
                    <rect {...label} rx={4} />
                    <Lines lines={lines} x={label.x + label.width / 2} y={label.y + 2} step={step} />
                  </g>
                ),
            )}
          </g>
        </svg>
      </div>
    </Figure>
  );
}
