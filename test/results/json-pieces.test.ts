import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonPieces } from '../../results/json.ts';

test("the pieces of an object are JSON.stringify's text", () => {
  const longList = fc.constantFrom(999, 1000, 1001, 2500).map((length) => Array.from({ length }, (_, at) => ({ at })));
  const value = fc.oneof(fc.jsonValue(), fc.constant(undefined), longList);
  fc.assert(
    fc.property(fc.dictionary(fc.string(), value, { maxKeys: 4 }), (object) => {
      expect([...jsonPieces(object)].join('')).toBe(`${JSON.stringify(object, null, 2)}\n`);
    }),
  );
});
