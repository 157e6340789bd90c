import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Histogram } from '../../core/histogram.ts';

test('percentiles are within 1% of those of the sorted values, from nanoseconds to days', () => {
  const value = fc.oneof(
    fc.double({ min: -3, max: 34, noNaN: true }).map(Math.exp),
    fc.integer({ min: 1e6, max: 9e6 }),
    fc.nat(2),
  );
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 2000, size: 'max' }), fc.nat(500), (values, zeros) => {
      const histogram = new Histogram();
      for (const one of values) histogram.add(one);
      const all = [...Array(zeros).fill(0), ...values.toSorted((a, b) => a - b)];
      const found = histogram.distribution(zeros);
      for (const percent of [50, 95, 99]) {
        const exact = all[Math.ceil((percent * all.length) / 100) - 1];
        expect(Math.abs(found[`p${percent}`] - exact)).toBeLessThanOrEqual(0.01 * exact);
      }
      expect(found.max).toBe(all.at(-1));
      expect(found.mean).toBe(values.reduce((sum, one) => sum + one) / all.length);
    }),
    { numRuns: 40 },
  );
});

test('values that are all alike come back exactly, and none give no figures', () => {
  const histogram = new Histogram();
  expect(histogram.distribution()).toBeNull();
  for (let count = 0; count < 300_000; count++) histogram.add(1_234_567);
  expect(new Set(Object.values(histogram.distribution()))).toEqual(new Set([1_234_567]));
});
