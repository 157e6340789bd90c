import type { Descriptor, Unit } from '../../core/descriptor.ts';
import type { Comparison, FigureChange } from './comparison.ts';

export type Group = Comparison['groups'][number];

export interface Change extends FigureChange {
  readonly group: Group;
  readonly metric: Descriptor;
  /** From 0 for none, to 1 for all or nothing. */
  readonly size: number;
}

/** A change is weighed against at least this much, so that a loss of 0.01% in place of none is no great change. */
const LEAST_SCALES: Readonly<Record<Unit, number>> = { fraction: 0.25, s: 1, bps: 10_000, dB: 1, '': 1 };
/** A figure that only one run has tells less than a measured change. */
const SIZE_OF_A_LACK = 0.05;
/** Of a figure that only studies show. */
const LESSER_WEIGHT = 0.5;

function sizeOf({ a, b }: FigureChange, { unit, shown }: Descriptor): number {
  if (a === null || b === null) return a === b ? 0 : SIZE_OF_A_LACK;
  const weight = shown === 'everywhere' ? 1 : LESSER_WEIGHT;
  return (weight * Math.abs(b - a)) / Math.max(Math.abs(a), Math.abs(b), LEAST_SCALES[unit]);
}

/** Of the figures that tables show, in their order. */
export function changesOf(group: Group, metrics: readonly Descriptor[]): Change[] {
  return metrics
    .filter(({ name, shown }) => shown !== undefined && Object.hasOwn(group.figures, name))
    .map((metric) => ({
      ...group.figures[metric.name],
      group,
      metric,
      size: sizeOf(group.figures[metric.name], metric),
    }));
}

/** The places of the groups, those that changed most first. */
export function byChange({ groups }: Comparison, metrics: readonly Descriptor[]): number[] {
  const sizes = groups.map((group) => Math.max(0, ...changesOf(group, metrics).map(({ size }) => size)));
  return [...groups.keys()].sort((a, b) => sizes[b] - sizes[a]);
}
