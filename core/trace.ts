import type { LinkPhase, Trace } from './network.ts';
import { overlap, SECOND, type Time } from './time.ts';

/** What one line of a Mahimahi trace allows. */
export const GRANT_BYTES = 1500;

export function meanTraceRate(trace: Trace): number {
  return (trace.length * GRANT_BYTES * 8 * SECOND) / trace[trace.length - 1];
}

/** When grant number `index` comes, counting on through the repeats. */
export function grantTime(trace: Trace, index: number): Time {
  return Math.floor(index / trace.length) * trace[trace.length - 1] + trace[index % trace.length];
}

/** How many grants come before `time`, which is also the number of the first that does not. */
export function grantsBefore(trace: Trace, time: Time): number {
  const period = trace[trace.length - 1];
  const repeats = Math.max(0, Math.ceil(time / period) - 1);
  const within = time - repeats * period;
  let low = 0;
  let high = trace.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (trace[middle] < within) low = middle + 1;
    else high = middle;
  }
  return repeats * trace.length + low;
}

/** The bits that a link could have sent in [from, to), had it been up throughout. */
export function capacityBetween(phases: readonly LinkPhase[], from: Time, to: Time): number {
  let bits = 0;
  for (const { start, end, trace, bandwidth } of phases) {
    const span = overlap(from, to, start, end);
    if (span === 0) continue;
    const first = Math.max(from, start);
    bits += trace
      ? (grantsBefore(trace, first + span) - grantsBefore(trace, first)) * GRANT_BYTES * 8
      : (bandwidth * span) / SECOND;
  }
  return bits;
}
