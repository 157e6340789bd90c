// The one kind of chart. Pages draw it for runs and studies, and the same code writes it as an SVG file.
import type { Line } from './line.ts';

export interface Axis {
  readonly label: string;
  /** `bps`, `s` and `fraction` are scaled for reading; anything else is shown as it is. */
  readonly unit?: string;
  readonly log?: boolean;
}

export const TIME_AXIS: Axis = { label: 'Time', unit: 's' };

/** A moment on the x axis, such as a scenario's event. */
export interface Marker {
  readonly at: number;
  readonly label: string;
  readonly description: string;
}

export const SPAN_KINDS = {
  'warm-up': { label: 'warm-up', color: 'var(--faint)', opacity: 0.16 },
  outage: { label: 'link down', color: 'var(--outage)', opacity: 0.5 },
  'start-up': { label: 'start-up', color: 'var(--outage)', opacity: 0.5 },
  freeze: { label: 'freeze', color: 'var(--freeze)', opacity: 0.6 },
  stall: { label: 'stall', color: 'var(--freeze)', opacity: 0.45 },
};

/** A shaded stretch of time. */
export interface Span {
  readonly kind: keyof typeof SPAN_KINDS;
  readonly from: number;
  readonly to: number;
}

/** A value on the y axis to judge the others by, drawn across the whole plot. */
export interface Bound {
  readonly label: string;
  readonly value: number;
}

export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** With these a line's `x` are indexes. Each category is a row, where a long name fits, and `y` runs across. */
  readonly categories?: readonly string[];
  readonly lines: readonly Line[];
  readonly bounds?: readonly Bound[];
  readonly spans?: readonly Span[];
  readonly markers?: readonly Marker[];
  /** What the marks, bars and bands are. */
  readonly caption?: string;
}

/** An end that is undefined follows the data. */
export type Range = readonly [from?: number, to?: number];

/** What the reader has chosen to see of a chart. */
export interface Framing {
  readonly x?: Range;
  readonly y?: Range;
  /** Labels of lines. */
  readonly hidden?: readonly string[];
}
