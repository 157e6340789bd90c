import { expect, test } from 'vitest';
import { blockFailure, shortestBlock } from '../../protocols/layered-fec/gilbert.ts';
import { layoutOf } from '../../protocols/layered-fec/layout.ts';
import { layeredFecParams } from '../../protocols/layered-fec/params.ts';

const channel = (badToGood: number, goodToBad: number) => ({ badToGood, goodToBad });
const gridOf = (params = {}) => layoutOf(layeredFecParams.parse(params)).grid;

/** Sums over every pattern of losses. */
function enumerateFailure({ badToGood, goodToBad }, length: number, sources: number) {
  let failure = 0;
  for (let pattern = 0; pattern < 2 ** length; pattern++) {
    const lost = Array.from({ length }, (_, packet) => Boolean(pattern & (1 << packet)));
    if (lost.filter(Boolean).length <= length - sources) continue;
    failure += lost.reduce((chance, isLost, packet) => {
      const afterFirst = lost[packet - 1] ? 1 - badToGood : goodToBad;
      const loss = packet === 0 ? goodToBad / (badToGood + goodToBad) : afterFirst;
      return chance * (isLost ? loss : 1 - loss);
    }, 1);
  }
  return failure;
}

test("the default channels give the block lengths of the paper's table 2", () => {
  expect(gridOf().blockLengths).toEqual(Array(5).fill([8, 10, 11, 12, 14, 15, 19]));
});

test.each([
  [0.3, 0.05, 12, 8],
  [0.85, 0.09, 11, 8],
  [0.97, 0.03, 8, 8],
  [0.1, 0.6, 7, 1],
])('the model equals a sum over all loss patterns for p = %d, q = %d, n = %d, k = %d', (p, q, length, sources) => {
  expect(blockFailure(channel(p, q), length, sources)).toBeCloseTo(
    enumerateFailure(channel(p, q), length, sources),
    12,
  );
});

test("the estimate of node 3 in the paper's table 3 needs 13 packets, and gets the layer with 14", () => {
  expect(shortestBlock(channel(0.84, 0.089), 8, 0.005)).toBe(13);
  expect(gridOf().protectionFor(channel(0.84, 0.089), 1)).toBe(4);
});

test('a clean channel needs no protection, and a hopeless one gets all there is', () => {
  expect(gridOf().protectionFor(channel(1, 0), 4)).toBe(0);
  expect(gridOf().protectionFor(channel(0.1, 0.5), 4)).toBe(6);
});

test("a stricter target for the base layer gives it the longer blocks of the paper's example", () => {
  const { blockLengths } = gridOf({ channels: [channel(0.8, 0.2)], blockFailure: ['0.1%', '1%'] });
  expect(blockLengths.map((lengths) => lengths[1])).toEqual([17, 15, 15, 15, 15]);
});

test.each([
  [{ initialLayers: 6 }, 'initialLayers', 'at most 5'],
  [{ channels: [], initialProtection: 1 }, 'initialProtection', 'at most 0'],
  [{ layers: ['300kbps'], blockFailure: [0.01, 0.02] }, 'blockFailure', 'at most 1 values'],
  [{ channels: [channel(0.9, 0.1), channel(0, 0.5)] }, 'channels.1', 'more than 256 packets'],
  [{ layers: ['60kbps'], channels: [] }, 'probePeriod', 'above 16s'],
  [{ layers: [] }, 'layers', '>=1'],
])('%j is refused at its key, with the fix', (params, path, message) => {
  const issues = layeredFecParams.safeParse(params).error?.issues ?? [];
  expect(issues.map((issue) => issue.path.join('.'))).toEqual([path]);
  expect(issues[0].message).toContain(message);
});
