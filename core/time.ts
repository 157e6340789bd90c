/** Virtual time, or a span of it, in whole nanoseconds. A double holds 104 days of them exactly. */
export type Time = number;

export const MILLISECOND: Time = 1e6;
export const SECOND: Time = 1e9;

/**
 * Before any event. On the packet path it, or Infinity, is a better start than 0: V8 takes a field that starts at 0 for a small
 * integer, and discards the code that it has optimised when the field passes 2.1 s.
 */
export const LONG_AGO: Time = -Infinity;

export function fromSeconds(seconds: number): Time {
  return Math.round(seconds * SECOND);
}

export function toSeconds(time: Time): number {
  return time / SECOND;
}

/** How much of [from, to) lies within [start, end). */
export function overlap(from: Time, to: Time, start: Time, end: Time): Time {
  return Math.max(0, Math.min(to, end) - Math.max(from, start));
}

/** How many of `times`, which are in order, are not after `time`. */
export function countUpTo(times: readonly Time[], time: Time): number {
  let low = 0;
  for (let high = times.length; low < high;) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
