import { expect, test } from 'vitest';
import { MILLISECOND, SECOND } from '../../core/time.ts';
import { SpikeClassifier, type SpikeOptions } from '../../protocols/shared/spike-classifier.ts';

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
});

const repeat = (times: number, ...delays: number[]) => Array(times).fill(delays).flat();

test("a fast link's queue is a spike once it lasts, though it is no longer than jitter", () => {
  expect(spikes([10, ...repeat(20, 11.5, 11.6)]).at(-1)).toBe(true);
});

test('a queue that stands for longer than the memory stays a spike', () => {
  const full = Array.from({ length: 500 }, (_, index) => 90 + Math.sin(index));
  expect(spikes([10, ...full], { memory: 50 * SECOND }).slice(1)).not.toContain(false);
});

test('a longer route, on which packets meet no queue, is a spike only until the memory ends', () => {
  const verdicts = spikes([10, ...repeat(40, 90, 90, 91)], { memory: 50 * SECOND });
  expect([verdicts[1], verdicts.at(-1)]).toEqual([true, false]);
});

test('a queue stands when it does not drain, however far below a spike it is', () => {
  const stands = (delays: number[]) => {
    const classifier = new SpikeClassifier();
    delays.forEach((delay) => classifier.observe(0, delay * MILLISECOND));
    return [classifier.cause, classifier.queueStands];
  };
  expect(stands([10, 110, ...repeat(50, 30, 35)])).toEqual(['wireless', true]);
  expect(stands([10, 110, ...repeat(50, 10, 35)])).toEqual(['wireless', false]);
});

test('one outlier hides later spikes for good, unless the classifier has a limited memory', () => {
  const delays = [10, 900, 10, 10, 10, 10, 10, 10, 10, 60];
  expect(spikes(delays).at(-1)).toBe(false);
  expect(spikes(delays, { memory: 3 * SECOND }).at(-1)).toBe(true);
});
