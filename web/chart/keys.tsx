import type { VNode } from 'preact';
import { type Chart, SPAN_KINDS } from './chart.ts';
import type { Layout } from './lay-out-chart.ts';
import { DASHES, shapePath } from './line-mark.tsx';
import type { Line } from './line.ts';

/** One entry of a legend. */
export interface Key {
  readonly label: string;
  readonly color: string;
  readonly stroke?: 'solid' | 'dashed';
  readonly shape?: number;
  /** The opacity of a shaded box. */
  readonly shade?: number;
  /** An event's number. */
  readonly badge?: string;
}

export const KEY_SIZE = { width: 18, height: 14 };
export const MOST_LABELLED_MARKERS = 20;

export function lineKey({ label, color, style, shape, reference, dashed }: Line): Key {
  if (style === 'points') return { label, color, shape: shape ?? 0 };
  return { label, color, shape, stroke: reference || dashed ? 'dashed' : 'solid' };
}

/** Of the bounds, and of the spans that are in view. */
export function backgroundKeys({ bounds = [], spans = [] }: Chart, { x }: Layout): Key[] {
  const [from, to] = x.domain();
  const kinds = new Set(spans.filter((span) => span.to > from && span.from < to).map(({ kind }) => SPAN_KINDS[kind]));
  return [
    ...bounds.map(({ label }): Key => ({ label, color: 'var(--ink)', stroke: 'dashed' })),
    ...Array.from(kinds, ({ label, color, opacity }): Key => ({ label, color, shade: Math.max(0.3, opacity) })),
  ];
}

export function markerKeys({ markers = [] }: Chart, { x }: Layout): Key[] {
  const [from, to] = x.domain();
  const visible = markers.filter(({ at }) => at >= from && at <= to);
  if (visible.length > MOST_LABELLED_MARKERS) return [{ label: 'an event', color: 'var(--faint)', stroke: 'dashed' }];
  return visible.map(({ label, description }) => ({ label: description, color: 'var(--track)', badge: label }));
}

export function Badge({ text, x, y }: { text: string; x: number; y: number }): VNode {
  return (
    <>
      <circle cx={x} cy={y} r={7} fill="var(--track)" />
      <text x={x} y={y + 3.5} font-size={10} font-weight="bold" text-anchor="middle">
        {text}
      </text>
    </>
  );
}

/** In a box of `KEY_SIZE`. */
export function KeyMark({ color, stroke, shape, shade, badge }: Key): VNode {
  const { width, height } = KEY_SIZE;
  return (
    <>
      {shade !== undefined && (
        <rect x={2} y={2} width={width - 4} height={height - 4} fill={color} fill-opacity={shade} />
      )}
      {stroke && (
        <path
          d={`M0,${height / 2}h${width}`}
          stroke={color}
          stroke-width={stroke === 'dashed' ? 1.2 : 2}
          stroke-dasharray={stroke === 'dashed' ? DASHES : undefined}
        />
      )}
      {shape !== undefined && <path d={`M${width / 2},${height / 2}${shapePath(shape)}`} fill={color} />}
      {badge !== undefined && <Badge text={badge} x={width / 2} y={height / 2} />}
    </>
  );
}
