import { expect, test } from 'vitest';
import { RoundTripEstimator } from '../../protocols/whalm/round-trip-estimator.ts';

test('between measurements the round trip follows the one-way delay by equation 8, whatever the offset of the clocks', () => {
  const estimator = new RoundTripEstimator(100);
  estimator.observe(7030, 60);
  expect(estimator.roundTrip).toBe(60);
  estimator.observe(7080);
  expect(estimator.roundTrip).toBeCloseTo(0.9 * 60 + 0.1 * 110, 9);
});
