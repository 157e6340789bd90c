import { type Grants, type LinkPhase, phaseIndexAt, type RateSteps, type Trace } from './network.ts';
import { overlap, SECOND, type Time } from './time.ts';

/** What one line of a Mahimahi trace allows. */
export const GRANT_BYTES = 1500;

export function meanTraceRate(trace: Trace): number {
  return trace instanceof Float64Array
    ? (trace.length * GRANT_BYTES * 8 * SECOND) / lastOf(trace)
    : (lastOf(trace.totals) * SECOND) / lastOf(trace.ends);
}

/** When grant number `index` comes, counting on through the repeats. */
export function grantTime(grants: Grants, index: number): Time {
  return Math.floor(index / grants.length) * lastOf(grants) + grants[index % grants.length];
}

/** How many grants come before `time`, which is also the number of the first that does not. */
export function grantsBefore(grants: Grants, time: Time): number {
  const period = lastOf(grants);
  const repeats = Math.max(0, Math.ceil(time / period) - 1);
  return repeats * grants.length + countBelow(grants, time - repeats * period);
}

/** When the last of `bits` has passed, if the first goes at `start` and each at the rate of its moment. */
export function timeToPass({ ends, rates, totals }: RateSteps, start: Time, bits: number): Time {
  const period = lastOf(ends);
  const within = start % period;
  const step = countBelow(ends, within);
  const room = ((ends[step] - within) * rates[step]) / SECOND;
  if (bits <= room) return start + (bits * SECOND) / rates[step];

  const target = totals[step] + (bits - room);
  const perPeriod = lastOf(totals);
  const rest = target % perPeriod || perPeriod;
  const repeats = Math.round((target - rest) / perPeriod);
  const final = countBelow(totals, rest);
  const finish = repeats * period + ends[final] - ((totals[final] - rest) * SECOND) / rates[final];
  // The totals of a fast trace are too large to hold a fraction of a bit.
  return start - within + Math.max(finish, ends[step]);
}

/** The rate at `time`, and when it ends. */
export function stepAt({ ends, rates }: RateSteps, time: Time): { rate: number; end: Time } {
  const within = Math.floor(time) % lastOf(ends);
  const step = Math.min(countBelow(ends, within + 1), ends.length - 1);
  return { rate: rates[step], end: Math.floor(time) - within + ends[step] };
}

/** The bits that a link could have sent in [from, to), had it been up throughout. */
export function capacityBetween(phases: readonly LinkPhase[], from: Time, to: Time): number {
  let bits = 0;
  for (let index = phaseIndexAt(phases, from); index < phases.length && phases[index].start < to; index++) {
    const { start, end, trace, bandwidth } = phases[index];
    const span = overlap(from, to, start, end);
    if (span === 0) continue;
    const first = Math.max(from, start);
    bits += trace ? bitsBefore(trace, first + span) - bitsBefore(trace, first) : (bandwidth * span) / SECOND;
  }
  return bits;
}

function bitsBefore(trace: Trace, time: Time): number {
  if (trace instanceof Float64Array) return grantsBefore(trace, time) * GRANT_BYTES * 8;
  const { ends, rates, totals } = trace;
  const period = lastOf(ends);
  const repeats = Math.max(0, Math.ceil(time / period) - 1);
  const within = time - repeats * period;
  const step = countBelow(ends, within);
  return repeats * lastOf(totals) + totals[step] - ((ends[step] - within) * rates[step]) / SECOND;
}

function lastOf(values: Float64Array): number {
  return values[values.length - 1];
}

function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
