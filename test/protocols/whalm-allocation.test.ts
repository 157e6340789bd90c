import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocateRates, meanFairness, operatingPoints } from '../../protocols/whalm/allocate-rates.ts';

const POINTS = operatingPoints({ lowestRate: 100, highestRate: 2000, rateStep: 50 });
const REPORTS = [130, 260, 410, 560, 900, 1480];

/** Equations 1, 3 and 4, written out apart from the code under test. */
const score = (rates, reports) =>
  reports.reduce((sum, report) => sum + Math.max(0, ...rates.filter((rate) => rate <= report)) / report, 0) /
  reports.length;

/** Every set of points that meets the conditions of equation 5. */
function allowedAllocations(points, reports, layers) {
  const served = reports.filter((report) => report >= points[0]);
  const base = served.length === 0 ? points[0] : points.findLast((point) => point <= Math.min(...served));
  return points
    .filter((point) => point > base)
    .reduce((sets, point) => [...sets, ...sets.map((set) => [...set, point])], [[base]])
    .filter((set) => set.length <= layers);
}

test('the allocation is as good as the best that brute force finds, with no more layers', () => {
  const somePoints = fc.uniqueArray(fc.integer({ min: 50, max: 2000 }), { minLength: 1, maxLength: 10 });
  const someReports = fc.array(fc.integer({ min: 10, max: 2500 }), { minLength: 1, maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(somePoints, someReports, fc.integer({ min: 1, max: 6 }), (unsorted, reports, layers) => {
      const points = unsorted.toSorted((a, b) => a - b);
      const allowed = allowedAllocations(points, reports, layers);
      const best = Math.max(...allowed.map((rates) => score(rates, reports)));
      const winners = allowed.filter((rates) => score(rates, reports) > best - 1e-12);
      const rates = allocateRates(points, reports, layers);
      expect(winners).toContainEqual(rates);
      expect(rates.length).toBe(Math.min(...winners.map((winner) => winner.length)));
    }),
    { numRuns: 1000 },
  );
});

test.each([
  [1, [100], 0.2925],
  [2, [100, 400], 0.593076],
  [3, [100, 400, 900], 0.741975],
  [4, [100, 250, 400, 900], 0.838129],
  [6, [100, 250, 400, 550, 900, 1450], 0.944709],
  [7, [100, 250, 400, 550, 900, 1450], 0.944709],
])('with up to %i layers six known receivers get %j', (layers, rates, fairness) => {
  expect(allocateRates(POINTS, REPORTS, layers)).toEqual(rates);
  expect(meanFairness(rates, REPORTS)).toBeCloseTo(fairness, 5);
});

test('a receiver below the lowest rate scores nothing, and moves no layer', () => {
  expect(allocateRates(POINTS, [80, ...REPORTS], 3)).toEqual([100, 400, 900]);
  expect(meanFairness([100, 400, 900], [80, ...REPORTS])).toBeCloseTo(0.635979, 6);
  expect(allocateRates(POINTS, [80], 3)).toEqual([100]);
});
