import type { VNode } from 'preact';
import { useTimeline } from '../timeline.tsx';
import type { Scale } from '../../chart/scales.ts';

interface PointerLayerProps {
  readonly x: Scale;
  readonly top: number;
  readonly bottom: number;
  readonly hover?: number;
  onHover?(at: number | undefined): void;
}

/** Lies over a plot: it draws the cursor, and turns the pointer's place into a time. */
export function PointerLayer({ x, top, bottom, hover, onHover }: PointerLayerProps): VNode {
  const { cursor, following, scrub } = useTimeline();
  const [left, right] = x.range();
  const [from, to] = x.domain();
  const follow = (event: PointerEvent): void => {
    const surface = event.currentTarget as SVGRectElement;
    const at = x.invert(Math.max(left, Math.min(right, left + event.clientX - surface.getBoundingClientRect().left)));
    // A finger that lands on a chart may be about to scroll the page, so it scrubs only once it moves or lifts.
    const presses = event.type === 'pointerup' || (event.type === 'pointerdown' && event.pointerType !== 'touch');
    if (event.type === 'pointerdown') surface.setPointerCapture(event.pointerId);
    const scrubs = presses || (event.type === 'pointermove' && event.buttons === 1);
    if (scrubs) scrub(at);
    onHover?.(scrubs ? undefined : at);
  };
  const rule = (at: number | undefined, kind: string): VNode | false =>
    at !== undefined && at >= from && at <= to && <path class={kind} d={`M${x(at)},${top}V${bottom}`} />;
  return (
    <g class="screen-only">
      {rule(hover, 'hover-rule')}
      {rule(cursor, following ? 'hover-rule' : 'cursor')}
      <rect
        class="surface"
        x={left}
        y={top}
        width={right - left}
        height={bottom - top}
        onPointerDown={follow}
        onPointerMove={follow}
        onPointerUp={follow}
        onPointerLeave={() => onHover?.(undefined)}
      />
    </g>
  );
}
