import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RandomStream } from '../../core/random.ts';
import { EnhancementCodec } from '../../media/enhancement-codec.ts';
import { pictureError, pictureSize, psnrOf } from '../../media/picture.ts';

// Neither side is a multiple of the blocks' 8.
const format = { width: 44, height: 26, frameRate: [25, 1] };

/** Waves and a little noise, and a base picture that has lost them. */
function pictures(seed) {
  const random = new RandomStream(seed, 'picture');
  const base = new Uint8Array(pictureSize(format)).fill(120);
  const original = base.map((sample, index) => sample + 40 * Math.sin(index / 7 + seed) + 4 * random.next());
  return { base, original };
}

function errorAfter(bytes, { base, original }) {
  const shown = base.slice();
  new EnhancementCodec(format).apply(shown, bytes);
  return pictureError(format, shown, original).all;
}

test('each further tenth of an enhancement improves the picture, wherever the cuts fall', () => {
  fc.assert(
    fc.property(fc.nat(1000), fc.double({ min: 0, max: 1, noNaN: true }), (seed, shift) => {
      const pair = pictures(seed);
      const enhancement = new EnhancementCodec(format).encode(pair.original, pair.base);
      let error = errorAfter(new Uint8Array(), pair);
      for (let tenth = 1; tenth <= 9; tenth++) {
        const next = errorAfter(enhancement.subarray(0, ((tenth + shift) / 10) * enhancement.length), pair);
        expect(next).toBeLessThan(error);
        error = next;
      }
    }),
    { numRuns: 25 },
  );
});

test('a flat difference, which one coefficient of each block holds, is undone exactly', () => {
  const blocks = { width: 32, height: 16, frameRate: [25, 1] };
  const original = new Uint8Array(pictureSize(blocks)).fill(37);
  const shown = original.map(() => 200);
  const codec = new EnhancementCodec(blocks);
  codec.apply(shown, codec.encode(original, shown));
  expect(shown).toEqual(original);
});

test('an error of 1 in every sample is 20 log10(255) dB', () => {
  const original = new Uint8Array(pictureSize(format)).fill(9);
  const shown = original.map((sample) => sample + 1);
  expect(psnrOf(pictureError(format, shown, original).all)).toBeCloseTo(48.1308, 4);
});
