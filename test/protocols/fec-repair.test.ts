import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlockDecoder } from '../../protocols/layered-fec/block-decoder.ts';
import { BlockEncoder } from '../../protocols/layered-fec/block-encoder.ts';
import { interpolateSymbol } from '../../protocols/layered-fec/reed-solomon.ts';

/** Long multiplication modulo x^8 + x^4 + x^3 + x^2 + 1. */
function multiply(a: number, b: number) {
  let product = 0;
  for (let bit = 7; bit >= 0; bit--) {
    product = product & 0x80 ? (product << 1) ^ 0x11d : product << 1;
    if (b & (1 << bit)) product ^= a;
  }
  return product;
}

test('any k values of a polynomial of degree below k give all of its others', () => {
  const points = fc.uniqueArray(fc.nat(255), { minLength: 2, maxLength: 40 });
  fc.assert(
    fc.property(points, fc.uint8Array({ minLength: 40, maxLength: 40 }), ([wanted, ...known], bytes) => {
      const valueAt = (x: number) => bytes.slice(0, known.length).reduce((sum, term) => multiply(sum, x) ^ term, 0);
      const symbols = new Map(known.map((x) => [x, Uint8Array.of(valueAt(x))]));
      expect(interpolateSymbol(symbols, wanted)).toEqual(Uint8Array.of(valueAt(wanted)));
    }),
  );
});

const SOURCES = 8;
const SLICE_ENDS = [8, 10, 11, 12, 14, 15, 19];
const BLOCKS = 12;
const WINDOW = 4;
const payloadOf = (packet: number) => Uint8Array.from({ length: 24 }, (_, byte) => packet + byte * (packet + 7));

/** Sends blocks through a decoder. Each FEC layer runs its own number of blocks behind, and `arrives` picks. */
function decode(lags: number[], arrives: (block: number, index: number) => boolean, withBytes: boolean) {
  let made = 0;
  const encoder = new BlockEncoder(SOURCES, WINDOW + 1, () => payloadOf(made++));
  const fates = [];
  const payloads = new Map();
  const decoder = new BlockDecoder(SOURCES, WINDOW, {
    onBlock: (missing, repaired) => fates.push(repaired ? 0 : missing),
    onPayload: withBytes ? (payload) => payloads.set(payload[0], payload) : undefined,
  });
  decoder.setProtection(lags.length - 1);
  for (let round = 0; round < BLOCKS + 2 * WINDOW; round++) {
    lags.forEach((lag, protection) => {
      const block = round - lag;
      for (let index = SLICE_ENDS[protection - 1] ?? 0; block >= 0 && index < SLICE_ENDS[protection]; index++) {
        if (!arrives(block, index)) continue;
        decoder.add(protection, block, index, withBytes ? encoder.symbol(block, index) : undefined);
      }
    });
  }
  return { unrepaired: fates.slice(0, BLOCKS), payloads };
}

test('counting symbols and decoding bytes agree on what is lost, whichever slices of the code are joined', () => {
  const lags = fc.array(fc.nat(WINDOW - 1), { minLength: 1, maxLength: SLICE_ENDS.length });
  const dice = fc.array(fc.nat(9), { minLength: BLOCKS * 19, maxLength: BLOCKS * 19 });
  fc.assert(
    fc.property(lags, dice, fc.nat(6), (lags, dice, tenthsLost) => {
      // The decoder starts at its first source packet, so the blocks before parity can be early arrive whole.
      const arrives = (block, index) => block < WINDOW || block >= BLOCKS || dice[block * 19 + index] >= tenthsLost;
      const counted = decode(lags, arrives, false);
      const { payloads } = decode(lags, arrives, true);
      const undecoded = Array.from({ length: BLOCKS }, (_, block) =>
        Array.from({ length: SOURCES }).filter((_, index) => !payloads.has(block * SOURCES + index)),
      );
      expect(counted.unrepaired).toEqual(undecoded.map((missing) => missing.length));
      for (const [packet, payload] of payloads) expect(payload.join()).toBe(payloadOf(packet).join());
    }),
  );
});

test('a block survives as many losses as it has parity packets, and no more', () => {
  const losing = (count: number) => (block, index) => block !== 5 || index >= count;
  expect(decode([0, 1, 2, 1], losing(4), false).unrepaired[5]).toBe(0);
  expect(decode([0, 1, 2, 1], losing(5), false).unrepaired[5]).toBe(5);
});

test('blocks of which nothing arrives are counted as lost', () => {
  const { unrepaired } = decode([0, 1], (block) => block < 2 || block > 9, false);
  expect(unrepaired).toEqual([0, 0, 8, 8, 8, 8, 8, 8, 8, 8, 0, 0]);
});

test('a layer that is joined again counts nothing from before, or from the time away', () => {
  const missing = [];
  const decoder = new BlockDecoder(SOURCES, WINDOW, { onBlock: (count) => missing.push(count), onPayload: undefined });
  const arrive = (block, packets) => {
    for (let index = 0; index < packets; index++) decoder.add(0, block, index, undefined);
  };
  arrive(0, SOURCES);
  arrive(1, 5);
  decoder.close();
  // This block takes the place in the ring that the unfinished one had.
  arrive(2 + WINDOW, SOURCES - 1);
  arrive(3 + WINDOW, 1);
  expect(missing).toEqual([0, 1]);
});
