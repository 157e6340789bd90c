import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RandomStream } from '../../core/random.ts';
import { MILLISECOND, SECOND } from '../../core/time.ts';
import {
  chanceOfReporting,
  timerDistribution,
  timerQuantile,
  tuneTimer,
} from '../../protocols/whalm/feedback-timer.ts';
import { planSample, sampleSize } from '../../protocols/whalm/sample-plan.ts';
import { nextSessionSize } from '../../protocols/whalm/session-size.ts';

const WINDOW = 100 * MILLISECOND;
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const timer = tuneTimer(1000, 50, 5 * SECOND, WINDOW);

test('equations 11 and 12 give the known timer for 50 reports from 1,000 receivers', () => {
  // λ = 1.1 ln 1000 + 0.8, and α makes F(0.1 s) = 50/1000, where F(t) = (e^(λ (t/5 s)^α) − 1) / (e^λ − 1).
  expect([timer.lambda, timer.alpha]).toEqual(near([8.398531, 0.112563], 6));
  const chances = [0.1, 1, 2.5, 5].map((seconds) => timerDistribution(timer, seconds * SECOND));
  expect(chances).toEqual(near([0.05, 0.248497, 0.532292, 1], 6));
  const timers = [0.01, 0.5, 0.9].map((draw) => timerQuantile(timer, draw) / SECOND);
  expect(timers).toEqual(near([0.004516, 2.326722, 4.469651], 6));
});

test('the expected number of reports is the number asked for, or everyone', () => {
  const cases = [fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: 1, max: 500 }), fc.integer({ min: 2, max: 15 })];
  fc.assert(
    fc.property(...cases, (receivers, reports, seconds) => {
      const chance = chanceOfReporting(tuneTimer(receivers, reports, seconds * SECOND, WINDOW));
      expect(receivers * chance).toBeCloseTo(Math.min(receivers, reports), 6);
    }),
  );
});

test('one drawn timer in twenty falls within the window, and all do when everyone is to report', () => {
  const random = new RandomStream(1);
  const draws = Array.from({ length: 100_000 }, () => random.next());
  const inWindow = (tuned) => draws.filter((draw) => timerQuantile(tuned, draw) < WINDOW).length;
  const deviation = Math.sqrt(100_000 * 0.05 * 0.95);
  expect(Math.abs(inWindow(timer) - 5000)).toBeLessThan(3 * deviation);
  expect(inWindow(tuneTimer(30, 50, 2 * SECOND, WINDOW))).toBe(100_000);
});

test('equation 7 gives the known sample sizes', () => {
  // n / (1 + n/N), where n = (1.96 × 0.2 / 0.02)².
  expect([60, 1000, 5000].map((receivers) => sampleSize(receivers, 0.2, 0.02))).toEqual(
    near([51.89, 277.54, 356.75], 2),
  );
});

test('the period is the time that the sample takes at 90% of the control bandwidth, from 2 to 15 s', () => {
  const plan = (wanted) => planSample(wanted, { controlBandwidth: 20e3, minPeriod: 2e9, maxPeriod: 15e9 });
  const bits = 8 * (20 + 8 + 8 + 28 + 12 + 16);
  expect(plan(200).period / SECOND).toBeCloseTo((200 * bits) / 18e3, 6);
  expect(plan(0)).toEqual({ period: 2 * SECOND, reports: expect.closeTo((2 * 18e3) / bits, 6) });
  expect(plan(5000)).toEqual({ period: 15 * SECOND, reports: expect.closeTo((15 * 18e3) / bits, 6) });
});

test('the size estimate smooths a count that chance explains, and jumps to one that it does not', () => {
  expect(nextSessionSize(1000, 1200, 0.05)).toBe(1050);
  expect(nextSessionSize(1000, 2000, 0.05)).toBe(2000);
  expect(nextSessionSize(30, 31, 1)).toBe(31);
});
