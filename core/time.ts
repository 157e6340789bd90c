/** Virtual time, or a span of it, in whole nanoseconds. A double holds 104 days of them exactly. */
export type Time = number;

export const MILLISECOND: Time = 1e6;
export const SECOND: Time = 1e9;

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
