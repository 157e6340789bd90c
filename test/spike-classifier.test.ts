import { expect, test } from 'vitest';
import { MILLISECOND, SECOND } from '../core/time.ts';
import { SpikeClassifier, type SpikeOptions } from '../protocols/shared/spike-classifier.ts';

/** One packet a second, with these delays in milliseconds. */
function spikes(delays: number[], options?: SpikeOptions) {
  const classifier = new SpikeClassifier(options);
  return delays.map((delay, index) => {
    classifier.observe(index * SECOND - delay * MILLISECOND, index * SECOND);
    return classifier.cause === 'congestion';
  });
}

test('a spike starts above half of the range of delays and ends below a third', () => {
  expect(spikes([10, 40, 22, 19, 24, 26])).toEqual([false, true, true, false, false, true]);
});

test('an offset between the two clocks changes nothing', () => {
  const delays = [10, 40, 22, 19, 24, 26];
  expect(spikes(delays.map((delay) => delay - 5000))).toEqual(spikes(delays));
});

test('jitter on an idle path is no spike', () => {
  expect(spikes([10, 12, 10, 12.5])).not.toContain(true);
  expect(spikes([10, 12, 10, 12.5], { minimumRange: 0 })).toEqual([false, true, false, true]);
});

test('one outlier hides later spikes for good, unless the classifier has a limited memory', () => {
  const delays = [10, 900, 10, 10, 10, 10, 10, 10, 10, 60];
  expect(spikes(delays).at(-1)).toBe(false);
  expect(spikes(delays, { memory: 3 * SECOND }).at(-1)).toBe(true);
});
