import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { NO_LOSSES } from '../../core/loss-tally.ts';
import { WirePacket } from '../../core/packet.ts';
import { sealValue } from '../../core/value.ts';
import { BatchWriter, readBatch } from '../../runtime/wire/batch.ts';
import { WireError } from '../../runtime/wire/byte-reader.ts';
import { readFrame, writeFrame } from '../../runtime/nats/bus/frame.ts';
import { decodeValue, encodeValue } from '../../runtime/wire/value-codec.ts';

const plain = (model) => fc.record(model, { noNullPrototype: true });
const time = fc.maxSafeNat();
const anyText = fc.array(fc.nat(0xffff)).map((units) => String.fromCharCode(...units));
const valueOf = (...leaves) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.constant(null), fc.boolean(), fc.integer(), fc.double(), anyText, fc.uint8Array(), ...leaves),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(fc.string(), tie('value'), { maxKeys: 4, noNullPrototype: true }),
    ),
  })).value;

const fields = {
  kind: fc.nat(3),
  flow: fc.nat(),
  source: fc.nat(),
  destination: fc.integer({ min: -1 }),
  group: fc.nat(1023),
  size: fc.nat(65_535),
  sentAt: time,
  root: fc.nat(),
  sequence: fc.maxSafeNat(),
  ecn: fc.nat(3),
  flowKey: fc.oneof(fc.constant(0), fc.integer()),
  tag: fc.double(),
  stamp: fc.double(),
  flags: fc.nat(0xffff),
  body: fc.option(
    valueOf().map((body) => sealValue(body)),
    { nil: undefined },
  ),
  payload: fc.option(fc.uint8Array({ maxLength: 1200, size: 'medium' }), { nil: undefined }),
  identity: fc.integer(),
  options: fc.option(fc.array(fc.maxSafeNat(), { maxLength: 8 }), { nil: undefined }),
  share: fc.constantFrom(1, 0.5, 0.25),
  lostBefore: fc.option(plain({ queue: fc.nat(), channel: fc.nat(), down: fc.nat() }), { nil: NO_LOSSES }),
};
const packet = plain(fields).map((values) => Object.assign(new WirePacket(), values));

// Few packets, times and orders, so that neighbours often share them.
const batch = fc.tuple(fc.array(packet, { minLength: 1, maxLength: 3 }), time).chain(([packets, start]) =>
  plain({
    entries: fc.array(
      plain({ time: fc.constantFrom(start, 7), link: fc.nat(), packet: fc.constantFrom(...packets), order: fc.nat(1) }),
    ),
    promise: plain({ until: time, quiet: fc.array(fc.oneof(time, fc.constant(Infinity))), groups: fc.array(fc.nat()) }),
  }),
);

function write({ entries, promise }, writer = new BatchWriter()) {
  for (const { time, link, packet, order } of entries) writer.add(time, link, packet, order);
  return writer.finish(promise);
}

function read(bytes) {
  const { handovers, ...promise } = readBatch(bytes);
  const entries = handovers.flatMap((handover) => {
    const { time, packet, order, count } = handover;
    return Array.from({ length: count }, (_, index) => ({ time, link: handover.link(index), packet, order }));
  });
  return { entries, promise };
}

const damaged = (bytes) =>
  fc
    .tuple(bytes, fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 6, 10, 11, 127, 255)), { minLength: 1 }))
    .map(([original, changes]) => {
      const copy = Uint8Array.from(original);
      for (const [place, byte] of changes) copy[place % copy.length] = byte;
      return copy;
    });

function expectResultOrWireError(parse, bytes) {
  try {
    parse(bytes);
  } catch (error) {
    expect(error).toBeInstanceOf(WireError);
  }
}

describe('a batch', () => {
  test('carries every field of every packet exactly, in order', () => {
    expect(Object.keys(new WirePacket()).sort()).toEqual(Object.keys(fields).sort());
    fc.assert(fc.property(batch, (sent) => void expect(read(write(sent))).toStrictEqual(sent)));
  });

  test('stays as it was while the next one is written, since a peer may ask for it again', () => {
    fc.assert(
      fc.property(batch, batch, (first, second) => {
        const writer = new BatchWriter();
        const kept = write(first, writer);
        const next = write(second, writer);
        expect([read(kept), read(next)]).toStrictEqual([first, second]);
      }),
    );
  });

  test('holds no padding, and spends four bytes on each further copy of a packet', () => {
    const large = new WirePacket(0, 0, 0, -1, 1, 60_000, 0);
    const copies = (count) => Array.from({ length: count }, (_, link) => ({ time: 5, link, packet: large, order: 0 }));
    expect(write({ entries: copies(1) }).length).toBeLessThan(120);
    expect(write({ entries: copies(1001) }).length - write({ entries: copies(1) }).length).toBe(4000);
  });

  test('gives a frozen body, as a packet in one process has', () => {
    const sent = Object.assign(new WirePacket(1, 0, 0, -1, 0, 40, 0), { body: sealValue({ levels: [1] }) });
    const [{ packet }] = read(write({ entries: [{ time: 0, link: 0, packet: sent, order: 0 }] })).entries;
    expect(Object.isFrozen(packet.body.levels)).toBe(true);
  });

  test('that is cut short is refused', () => {
    fc.assert(
      fc.property(
        batch.map((sent) => write(sent)),
        fc.nat(),
        (bytes, cut) => {
          expect(() => readBatch(bytes.subarray(0, cut % bytes.length))).toThrow(WireError);
        },
      ),
    );
  });

  test('that is damaged or random gives a result or a clear error', () => {
    const bytes = fc.oneof(fc.uint8Array({ size: 'medium' }), damaged(batch.map((sent) => write(sent))));
    fc.assert(
      fc.property(bytes, (junk) => expectResultOrWireError(read, junk)),
      { numRuns: 1000 },
    );
  });
});

describe('plain data', () => {
  const value = valueOf(fc.constant(undefined), fc.float64Array());

  test('crosses exactly, with NaN, Infinity, -0, undefined, typed arrays and broken text', () => {
    fc.assert(fc.property(value, (sent) => void expect(decodeValue(encodeValue(sent))).toStrictEqual(sent)));
  });

  test('that is damaged, or nested without end, gives a result or a clear error', () => {
    const bytes = damaged(value.map((sent) => encodeValue(sent)));
    fc.assert(
      fc.property(bytes, (junk) => expectResultOrWireError(decodeValue, junk)),
      { numRuns: 1000 },
    );
    const arrayOfOne = encodeValue([null]).subarray(0, -1);
    expect(() => decodeValue(Buffer.concat(Array(100_000).fill(arrayOfOne)))).toThrow(WireError);
  });

  test('is all that crosses', () => {
    expect(() => encodeValue({ seen: new Map() })).toThrow('[object Map] is not plain data');
  });
});

describe('a frame', () => {
  const wide = fc.integer({ min: 0, max: 0xffff_ffff_ffff });
  const frame = plain({
    kind: fc.nat(2),
    from: fc.nat(4096),
    session: wide,
    channel: fc.nat(),
    number: wide,
    index: fc.nat(),
    count: fc.nat(),
    body: fc.uint8Array(),
  });

  test('is read as it was written', () => {
    fc.assert(
      fc.property(frame, (sent) => {
        const received = readFrame('here', writeFrame('here', sent));
        expect({ ...received, body: Uint8Array.from(received.body) }).toEqual(sent);
      }),
    );
  });

  test('on another subject, with any bit changed or any end cut off, is not a frame', () => {
    fc.assert(
      fc.property(frame, fc.nat(), (sent, pick) => {
        const bytes = Uint8Array.from(writeFrame('here', sent));
        expect(readFrame('here', bytes.subarray(0, pick % bytes.length))).toBeUndefined();
        expect(readFrame('there', bytes)).toBeUndefined();
        bytes[(pick >> 3) % bytes.length] ^= 1 << (pick & 7);
        expect(readFrame('here', bytes)).toBeUndefined();
      }),
      { numRuns: 1000 },
    );
  });
});
