import { expect, test } from 'vitest';
import { findFreezes } from '../../media/freezes.ts';

test("a freeze is a picture held for three times the usual, and at least 150 ms more, as in WebRTC's statistics", () => {
  const held = (...lengths) => lengths.flatMap((length) => [true, ...Array(length - 1).fill(false)]);
  expect(findFreezes(held(1, 1, 1, 4, 1), 0.04, 25)).toEqual([]);
  expect(findFreezes(held(1, 1, 1, 5, 1), 0.04, 25)).toEqual([{ start: 0.12, length: 0.2 }]);
  expect(findFreezes(held(4, 4, 4, 11, 4), 0.04, 25)).toEqual([]);
  expect(findFreezes(held(16, 16, 16), 0.04, 25)).toEqual([]);
  expect(findFreezes(held(25, 1, 1), 0.04, 25)).toEqual([{ start: 0, length: 1 }]);
  expect(findFreezes(Array(25).fill(false), 0.04, 25)).toEqual([{ start: 0, length: 1 }]);
});

test('pictures that come less often than key frames are freezes, however evenly they come', () => {
  const fresh = Array.from({ length: 500 }, (_, frame) => frame % 250 === 0);
  expect(findFreezes(fresh, 0.04, 25).map(({ length }) => length)).toEqual([10, 10]);
});
