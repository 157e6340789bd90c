import type { Axis } from './figure.ts';
import { quantityText } from './quantity-text.ts';

export interface Scale {
  /** From 0 at the start of the axis to 1 at its end. */
  place(value: number | string): number;
  readonly ticks: readonly { readonly place: number; readonly label: string }[];
}

const MOST_STEPS = 6;

function extent(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function withTicks(ticks: readonly number[], axis: Axis, place: (value: number) => number): Scale {
  return {
    place: (value) => Math.min(1, Math.max(0, place(Number(value)) || 0)),
    ticks: ticks.map((tick) => ({ place: place(tick), label: tick === 0 ? '0' : quantityText(tick, axis.unit, 6) })),
  };
}

function linearScale(values: readonly number[], axis: Axis): Scale {
  const [least, most] = extent([0, ...values]);
  const span = most - least || 1;
  const decade = 10 ** Math.floor(Math.log10(span / MOST_STEPS));
  const step = decade * ([1, 2, 5].find((factor) => span / (factor * decade) <= MOST_STEPS) ?? 10);
  const first = Math.floor(least / step + 1e-9);
  const steps = Math.ceil((least + span) / step - 1e-9) - first;
  const ticks = Array.from({ length: steps + 1 }, (_, index) => (first + index) * step);
  return withTicks(ticks, axis, (value) => (value / step - first) / steps);
}

function logScale(values: readonly number[], axis: Axis): Scale {
  const [least, most] = extent(values.map(Math.log10));
  const margin = (most - least || 1) / 25;
  const place = (value: number): number => (Math.log10(value) - least + margin) / (most - least + 2 * margin);
  const decades = Array.from({ length: Math.ceil(most - least) + 2 }, (_, index) => 10 ** (Math.floor(least) + index));
  const factors = most - least > 2.5 ? [1] : most - least > 0.7 ? [1, 2, 5] : [1, 1.2, 1.5, 2, 3, 4, 5, 6, 8];
  const ticks = decades.flatMap((decade) => factors.map((factor) => factor * decade));
  return withTicks(
    ticks.filter((tick) => place(tick) >= 0 && place(tick) <= 1),
    axis,
    place,
  );
}

function categoryScale(values: readonly (number | string)[]): Scale {
  const labels = [...new Set(values.map(String))];
  const place = (value: number | string): number => (labels.indexOf(String(value)) + 0.5) / labels.length;
  return { place, ticks: labels.map((label) => ({ place: place(label), label })) };
}

/** An axis that holds all of `values`. A linear one includes zero. */
export function scaleFor(values: readonly (number | string)[], axis: Axis): Scale {
  if (!values.every((value) => typeof value === 'number')) return categoryScale(values);
  const positive = values.filter((value) => value > 0);
  return axis.log && positive.length > 0 ? logScale(positive, axis) : linearScale(values, axis);
}
