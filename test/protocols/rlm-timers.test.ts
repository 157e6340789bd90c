import { expect, test } from 'vitest';
import { rlmParams } from '../../protocols/rlm/params.ts';
import { backedOff, detectionWindow, joinDelay, relaxed, updatedEstimate } from '../../protocols/rlm/timers.ts';

const params = rlmParams.parse({});

// Half the mean, plus an exponential time cut off at four means: P(delay ≤ 2.5 + x) = (1 − e^(−x/5)) / (1 − e^−4).
test.for([
  [0, 2.5],
  [0.5, 5.874986],
  [0.9, 13.250004],
  [1, 22.5],
])('the quantile %f of a 5 s join timer is %f s', ([uniform, delay]) => {
  expect(joinDelay(5, uniform)).toBeCloseTo(delay, 5);
});

test('a backoff doubles the timer, lifts those above it, and stops at 600 s for each receiver', () => {
  expect(backedOff([5, 5, 10, 5, 80], 3, 1, params)).toEqual([5, 5, 20, 20, 80]);
  expect(backedOff([5, 500], 2, 1, params)).toEqual([5, 600]);
  expect(backedOff([5, 500], 2, 10, params)).toEqual([5, 1000]);
});

test('relaxing takes a third off, down to 5 s', () => {
  expect(relaxed([30, 30], 2, params)).toEqual([30, 20]);
  expect(relaxed([6, 30], 1, params)).toEqual([5, 30]);
});

test('the detection time and its deviation follow failed experiments with gains of a quarter', () => {
  let estimate = { detectionTime: 5, deviation: 2 };
  expect(detectionWindow(estimate, params)).toBe(9);
  const steps = [1, 2, 3].map(() => (estimate = updatedEstimate(estimate, 0.5, params)));
  expect(steps).toEqual([
    { detectionTime: 3.875, deviation: 2.625 },
    { detectionTime: 3.03125, deviation: 2.8125 },
    { detectionTime: 2.3984375, deviation: 2.7421875 },
  ]);
});
