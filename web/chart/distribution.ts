import type { Axis } from './chart.ts';

export const SHARE_AXIS: Axis = { label: 'Receivers with at most this', unit: 'fraction' };

const MOST_STEPS = 200;

/** For each value, the share of all that are no higher. Both ends stay exact, since the worst are of most interest. */
export function distributionSteps(sorted: ArrayLike<number>): { x: number; y: number }[] {
  const { length } = sorted;
  const stride = Math.ceil(length / MOST_STEPS);
  const steps = Array.from(sorted, (x, index) => ({ x, y: (index + 1) / length }));
  const isKept = (index: number): boolean => index % stride === 0 || index < stride || index >= length - stride;
  return length === 0 ? [] : [{ x: sorted[0], y: 0 }, ...steps.filter((_, index) => isKept(index))];
}
