import { expect, test } from 'vitest';
import { runPath } from '../support/tcp-path.ts';

/** The mean window when one packet in every `period` is lost or marked, once the cycles have settled. */
function meanWindow(params, roundTrip, period, expected, verdict = 'drop') {
  const cycle = Math.max(1, period / expected) * roundTrip;
  const [from, to] = period > 10_000 ? [8, 12] : [100, 140].map((cycles) => (period < 10_000 ? cycles : cycles / 5));
  let [sent, measured] = [0, 0];
  const fate = ({ at }) => {
    if (at >= from * cycle) measured++;
    return ++sent % period === 0 ? verdict : 'pass';
  };
  // The limit only keeps the first slow start, on a path without a bottleneck, from taking many cycles to wear off.
  runPath({ ...params, maxWindow: Math.round(1.4 * expected) }, to * cycle, { roundTrip, fate });
  return (measured * roundTrip) / ((to - from) * cycle);
}

// RFC 9438, tables 1 and 2, the column for C = 0.4. Those of 12, 38, 120 and 379 are in the Reno-friendly region.
test.each([
  [0.1, 100, 12],
  [0.1, 1000, 38],
  [0.1, 10_000, 187],
  [0.1, 100_000, 1054],
  [0.01, 100, 12],
  [0.01, 1000, 38],
  [0.01, 10_000, 120],
  [0.01, 100_000, 379],
])(
  "at a round trip of %f s and one loss in %i, CUBIC's window is within 15 percent of %i",
  (roundTrip, period, window) => {
    expect(Math.abs(meanWindow({ variant: 'cubic' }, roundTrip, period, window) / window - 1)).toBeLessThan(0.15);
  },
);

test("DCTCP's window follows 2/p, and Reno's the square root of 3/2p (RFC 9332, section 2.1)", () => {
  const window = (variant, period, expected) =>
    meanWindow({ variant, ecn: true, sack: true }, 0.1, period, expected, 'mark') / expected;
  const ratios = [window('dctcp', 10, 20), window('dctcp', 20, 40), window('newreno', 1000, Math.sqrt(1500))];
  expect(ratios.filter((ratio) => Math.abs(ratio - 1) > 0.15)).toEqual([]);
});
