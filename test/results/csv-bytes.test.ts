import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvBytes } from '../../results/csv-bytes.ts';

const value = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.double({ min: 0, max: 2e9 }),
  fc.tuple(fc.nat(), fc.integer({ min: -12, max: 3 })).map(([digits, power]) => Number(`${digits}e${power}`)),
  fc.constantFrom(999_999_999.999_999_5, 999_999_999.999_999, 1e9, 5e-7, 4.9e-7, 1e-6, -0),
);
const nanoseconds = fc.oneof(fc.nat(2000), fc.nat(), fc.maxSafeNat());

test('numbers are spelt as JavaScript spells them: times in full, and values to six decimals', () => {
  const rounded = (number) =>
    Number.isNaN(number) ? '' : (number | 0) === number ? number : Math.round(number * 1e6) / 1e6;
  fc.assert(
    fc.property(fc.array(fc.tuple(nanoseconds, value), { minLength: 200, maxLength: 200 }), (rows) => {
      const csv = new CsvBytes();
      const [times, values] = [
        Float64Array.from(rows, ([time]) => time / 1e9),
        Float64Array.from(rows, ([, one]) => one),
      ];
      csv.addRows(0, times, Buffer.from(',é'), [undefined, values]);
      expect(String(csv.take())).toBe(rows.map(([time, one]) => `${time / 1e9},é,,${rounded(one)}\n`).join(''));
    }),
  );
});
