// `node bench/against-sabre.js` makes the record, and compares on all of Sabre's 3G traces.
import { describe, expect, test } from 'vitest';
import { beside, readSabreRecord } from '../support/sabre.ts';

const { cases } = readSabreRecord();

test('the record has ten traces or more, with stalls and without', () => {
  expect(cases.length).toBeGreaterThanOrEqual(10);
  expect(new Set(cases.map(({ sabre }) => sabre.bola.stallSeconds > 0))).toEqual(new Set([true, false]));
});

describe.each(['bola', 'throughput'])('the %s rule', (rule) => {
  test.for(cases)(
    "has Sabre's bitrate within 10%, and its stalls within 2% of the run, on $name",
    ({ trace, sabre }) => {
      const { bitrateError, stallError } = beside(sabre[rule], trace, rule);
      expect(Math.abs(bitrateError)).toBeLessThanOrEqual(0.1);
      expect(Math.abs(stallError)).toBeLessThanOrEqual(0.02);
    },
  );
});
