// Each expected value is worked out by hand from its RFC's pseudocode. Times are in milliseconds.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Ecn, PacketKind, WirePacket } from '../../core/packet.ts';
import { RandomStream } from '../../core/random.ts';
import { queueSettings, queueSpec } from '../../scenario/queue-schema.ts';
import { Waiting } from '../../services/linkshaper/queues/line.ts';
import { changeQueue, makeQueue } from '../../services/linkshaper/queues/make-queue.ts';

const MS = 1e6;
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const specOf = (settings) => queueSpec(queueSettings.parse(settings));

/** A queue before a link that is always busy. Packets are numbered from 0 as they are offered. */
function bench(settings, random = new RandomStream(1, 'bench')) {
  const [drops, marks] = [[], []];
  const note = (list) => (item, now) => list.push({ at: now / MS, ...item.packet });
  const owner = { busyUntil: Infinity, bandwidth: 8e6, random, drop: note(drops), mark: note(marks) };
  let offered = 0;
  return {
    queue: makeQueue(specOf(settings), owner),
    drops,
    marks,
    offer(at, count = 1, { size = 1000, flow = 0, group = 1, ...more } = {}) {
      for (let left = count; left > 0; left--) {
        const packet = new WirePacket(PacketKind.data, flow, 0, 1, group, size, at * MS);
        this.queue.enqueue(new Waiting(Object.assign(packet, { sequence: offered++ }, more), at * MS), at * MS);
      }
    },
    take(...times) {
      return times.map((at) => this.queue.dequeue(at * MS)?.packet);
    },
    change(at, changed) {
      this.queue = changeQueue(this.queue, specOf(changed), at * MS);
    },
  };
}

const timesOf = (signals) => signals.map(({ at }) => at);
const numbersOf = (packets) => packets.map(({ sequence }) => sequence);
const flowsOf = (packets) => packets.map(({ flow }) => flow).join('');

describe('CoDel (RFC 8289)', () => {
  // The wait reaches 5 at 5, so the first drop is at 105. Then come 100/√1, 100/√2, … later: 205, 275.7, 333.4, 383.4.
  const SIGNALS = [105, 205, 276, 334, 384];

  test.each(['codel', 'fq-codel'])('%s drops at the head, by the control law', (type) => {
    const link = bench({ type });
    link.offer(0, 1000);
    link.take(...range(1, 400));
    expect(timesOf(link.drops)).toEqual(SIGNALS);
    expect(numbersOf(link.drops)).toEqual([104, 205, 277, 336, 387]);
  });

  test('with ecn it marks at the same times, and drops only what it cannot mark', () => {
    const [capable, plain] = [Ecn.capable, Ecn.notCapable].map((ecn) => {
      const link = bench({ type: 'codel', ecn: true });
      link.offer(0, 1000, { ecn });
      return { ...link, marked: link.take(...range(1, 400)).filter((packet) => packet.ecn === Ecn.congested) };
    });
    expect([timesOf(capable.marks), capable.drops]).toEqual([SIGNALS, []]);
    expect(numbersOf(capable.marked)).toEqual(SIGNALS.map((at) => at - 1));
    expect([timesOf(plain.drops), plain.marks]).toEqual([SIGNALS, []]);
  });

  test.each([
    // Five drops were counted from 1, so it resumes at 4: 100/√4 = 50, then 100/√5 = 44.7.
    ['soon after takes up the last rate', 500, [605, 655, 700]],
    ['after 16 intervals starts afresh', 2100, [2205, 2305]],
  ])('a drop state that comes %s', (_, start, expected) => {
    const link = bench({ type: 'codel' });
    link.offer(0, 400);
    link.take(...range(1, 400));
    link.offer(start, 400);
    link.take(...range(start + 1, start + 210));
    expect(timesOf(link.drops)).toEqual([...SIGNALS, ...expected]);
  });

  test('after a stall it makes up all the drops that fell due', () => {
    const link = bench({ type: 'codel' });
    link.offer(0, 1000);
    link.take(5, 105, 400);
    expect(timesOf(link.drops)).toEqual([105, 400, 400, 400, 400]);
  });

  test.each([
    [2, false],
    [3, true],
  ])('a standing queue of %i packets, of which one is an MTU, is dropped from: %s', (standing, drops) => {
    const link = bench({ type: 'codel' });
    link.offer(0, standing);
    for (const step of range(1, 20)) {
      link.take(50 * step);
      link.offer(50 * step);
    }
    expect(link.drops.length > 0).toBe(drops);
  });

  test('ceThreshold marks every capable packet that waited longer', () => {
    const link = bench({ type: 'codel', ceThreshold: '2ms' });
    link.offer(0, 4, { ecn: Ecn.l4s });
    link.offer(0, 1);
    expect(link.take(1, 2, 3, 4, 5).map(({ ecn }) => ecn)).toEqual([1, 1, 3, 3, 0]);
  });
});

describe('FQ-CoDel (RFC 8290)', () => {
  test('flows take turns by bytes', () => {
    const link = bench({ type: 'fq-codel', quantum: 1500 });
    link.offer(0, 10, { flow: 1, size: 500 });
    link.offer(0, 10, { flow: 2, size: 1500 });
    link.offer(0, 10, { flow: 3, size: 1000 });
    // The third overdraws its first turn by 500, and so has 1,000 for its second.
    expect(flowsOf(link.take(...Array(17).fill(1)))).toBe('111233' + '11123' + '111233');
  });

  test('a new flow goes first, but not again until the old ones have had a turn', () => {
    const link = bench({ type: 'fq-codel', quantum: 1000 });
    link.offer(0, 10, { flow: 1 });
    link.offer(0, 10, { flow: 2 });
    const sent = link.take(1, 1, 1);
    link.offer(1, 1, { flow: 3, size: 100 });
    sent.push(...link.take(2, 2));
    link.offer(2, 1, { flow: 3, size: 100 });
    sent.push(...link.take(3, 3));
    // Its empty queue went to the end of the old ones, behind flow 2.
    expect(flowsOf(sent)).toBe('121' + '32' + '31');
  });

  test.each([
    [9, 4],
    [300, 64],
  ])('over a limit of %i it drops half of the fattest queue from the head, and at most 64', (limit, dropped) => {
    const link = bench({ type: 'fq-codel', limit });
    link.offer(0, limit - 1, { flow: 1 });
    link.offer(0, 2, { flow: 2 });
    expect(numbersOf(link.drops)).toEqual(range(0, dropped - 1));
  });

  test.each([
    [{ flowKey: 7 }, {}, true],
    [{ group: 2 }, {}, false],
    [{ group: 2 }, { splitLayers: true }, true],
    [{ flow: 2 }, { flows: 1 }, false],
  ])('a packet with %j, under %j, has a queue of its own: %s', (other, settings, isApart) => {
    const link = bench({ type: 'fq-codel', quantum: 1000, ...settings });
    link.offer(0, 3);
    link.offer(0, 1, other);
    expect(numbersOf(link.take(1, 1))).toEqual([0, isApart ? 3 : 1]);
  });
});

describe('PIE (RFC 8033)', () => {
  const ALWAYS = { next: () => 0 };

  /** From `from` on, a packet leaves each millisecond after a wait of `wait`. */
  function holdWait(link, wait, from, to, packet = {}) {
    for (const at of range(from, to)) {
      link.offer(at, 1, packet);
      if (at >= wait) link.take(at);
    }
  }

  test('the probability follows the proportional and integral terms, scaled by its size', () => {
    const link = bench({ type: 'pie', maxBurst: '1min' });
    const after = (from, to) => (holdWait(link, 115, from, to), link.queue.probability);
    expect(after(0, 119)).toBe(0);
    const first = (0.125 * 0.1 + 1.25 * 0.115) / 2048;
    expect(after(120, 120)).toBeCloseTo(first, 12);
    expect(after(121, 135)).toBeCloseTo(first + 0.0125 / 128, 12);
    expect(after(136, 150)).toBeCloseTo(first + 0.0125 / 128 + 0.0125 / 32, 12);
  });

  test('from 10% on a step is at most 2%, and an idle queue loses 2% at each update besides', () => {
    const link = bench({ type: 'pie', maxBurst: '1min' });
    holdWait(link, 900, 0, 1200);
    const high = link.queue.probability;
    holdWait(link, 900, 1201, 1215);
    expect(high).toBeGreaterThan(0.1);
    expect(link.queue.probability - high).toBeCloseTo(0.02, 12);

    const idle = bench({ type: 'pie' });
    idle.take(0);
    idle.queue.probability = 0.5;
    idle.take(30);
    const step = 0.125 * 0.015;
    expect(idle.queue.probability).toBeCloseTo(((0.5 - step) * 0.98 - step) * 0.98, 12);
  });

  test('a burst is spared for 150 ms from when the queue was last calm', () => {
    const link = bench({ type: 'pie' }, ALWAYS);
    // The wait first shows at 50, and the updates at 60, 75, … 195 use up the allowance.
    holdWait(link, 50, 0, 195);
    expect(timesOf(link.drops)).toEqual([195]);
  });

  test('it marks below a probability of 10%, and drops from there on', () => {
    const link = bench({ type: 'pie', ecn: true }, ALWAYS);
    let at = 0;
    for (; link.queue.probability < 0.1; at++) holdWait(link, 100, at, at, { ecn: Ecn.capable });
    expect(link.marks.length).toBeGreaterThan(50);
    expect(timesOf(link.drops)).toEqual([at - 1]);
  });
});

describe('DualPI2 (RFC 9332)', () => {
  const L4S = { ecn: Ecn.l4s, flow: 1 };

  test('p′ moves by 0.15 of the error and 3 of the growth, every 15 ms', () => {
    const link = bench({ type: 'dualpi2' });
    link.offer(0, 1);
    const after = (at) => (link.offer(at), link.queue.base);
    expect(after(14)).toBe(0);
    expect(after(15)).toBeCloseTo(3 * 0.015, 12);
    expect(after(45)).toBeCloseTo(3 * 0.045 + 0.15 * (0.015 + 0.03), 12);
  });

  test.each([
    [0.8, 0],
    [0.9, 24],
    [1.1, 74],
    [1.2, 99],
  ])('of 100 L4S packets that waited %f ms it marks %i, and never the last one in the queue', (wait, marked) => {
    const link = bench({ type: 'dualpi2' });
    link.offer(0, 101, L4S);
    link.take(...Array(101).fill(wait));
    // A signal comes when the sum has passed 1, so 25 times a quarter gives one fewer.
    expect(link.marks).toHaveLength(marked);
  });

  test.each([
    ['classic packets are dropped at p′²', 0.25, Ecn.notCapable, { drops: 9, marks: 0 }],
    ['classic ECN is marked at p′²', 0.25, Ecn.capable, { drops: 0, marks: 9 }],
    ['L4S is marked at 2p′', 0.25, Ecn.l4s, { drops: 0, marks: 79 }],
    ['in overload classic ECN is dropped', 0.5, Ecn.capable, { drops: 39, marks: 0 }],
    ['in overload L4S is dropped at p′² and the rest marked', 0.75, Ecn.l4s, { drops: 89, marks: 71 }],
  ])('%s', (_, base, ecn, expected) => {
    const link = bench({ type: 'dualpi2' });
    link.offer(0, 160, { ecn });
    // They are spared, and stand behind the others.
    link.offer(0, 2, { ecn, size: 1514 });
    link.queue.base = base;
    link.take(...Array(162).fill(0));
    expect({ drops: link.drops.length, marks: link.marks.length }).toEqual(expected);
  });

  // Linux's sch_dualpi2.c, must_drop().
  test.each([
    [1500, 3],
    [500, 7],
    [9000, 2],
  ])('spares packets of %i bytes that leave less than two full ones behind, which %i do', (size, spared) => {
    for (const ecn of [Ecn.notCapable, Ecn.capable, Ecn.l4s]) {
      const link = bench({ type: 'dualpi2' });
      link.offer(0, 20, { ecn, size });
      link.queue.base = 1;
      link.take(...Array(20).fill(0));
      // A signal comes when the sum has passed 1, so the first is sent.
      expect(link.drops).toHaveLength(19 - spared);
    }
  });

  test('ECT(1) and CE go first, but for one packet in 16', () => {
    const link = bench({ type: 'dualpi2' });
    link.offer(0, 5, { ecn: Ecn.capable });
    link.offer(0, 20, L4S);
    link.offer(0, 20, { ...L4S, ecn: Ecn.congested });
    expect(flowsOf(link.take(...Array(32).fill(0)))).toBe(`${'1'.repeat(15)}0`.repeat(2));
  });
});

test('priority drop sheds the newest of the highest layer, and sends in order of arrival', () => {
  const link = bench({ type: 'priority', limit: 4 });
  for (const group of [3, 1, 3, 2, 1, 4, 0, 2]) link.offer(0, 1, { group });
  expect(numbersOf(link.drops)).toEqual([2, 5, 0, 7]);
  expect(numbersOf(link.take(1, 2, 3, 4))).toEqual([1, 3, 4, 6]);
});

const TYPES = ['droptail', 'red', 'codel', 'fq-codel', 'pie', 'dualpi2', 'priority'];

test.each(TYPES)('%s with limitBytes counts bytes, and no packets unless told to', (type) => {
  const link = bench({ type, limitBytes: 64_000 });
  link.offer(0, 64, { size: 1000 });
  expect(link.drops).toEqual([]);
  link.offer(0, 1, { size: 40 });
  expect(link.drops.length).toBeGreaterThan(0);
});

test('through any offers, departures and changes of type, each packet leaves once and a flow stays in order', () => {
  const packet = fc.record({ size: fc.integer({ min: 40, max: 1500 }), flow: fc.nat(3), group: fc.nat(3) });
  const settings = fc.record({ type: fc.constantFrom(...TYPES), limit: fc.nat(40), limitBytes: fc.nat(40_000) });
  const step = fc.tuple(fc.nat(60), packet, fc.nat(12), fc.nat(6), fc.option(settings, { freq: 2 }));
  fc.assert(
    fc.property(settings, fc.array(step, { minLength: 20, maxLength: 60 }), (first, steps) => {
      const link = bench(first);
      const sent = [];
      let [now, offered] = [0, 0];
      for (const [pause, kind, offers, departures, changed] of steps) {
        now += pause;
        const before = link.queue.length;
        if (changed) link.change(now, changed);
        expect(link.queue.length).toBe(before);
        link.offer(now, offers, { ...kind, ecn: kind.flow % 3 });
        offered += offers;
        const { length, bytes, spec } = link.queue;
        expect(length <= before || (length <= spec.limit && bytes <= spec.limitBytes)).toBe(true);
        sent.push(...link.take(...Array(departures).fill(now)).filter(Boolean));
      }
      sent.push(...link.queue.drain().map((item) => item.packet));
      expect(link.queue).toMatchObject({ length: 0, bytes: 0 });
      expect(numbersOf([...sent, ...link.drops]).sort((a, b) => a - b)).toEqual(range(0, offered - 1));
      for (const flow of range(0, 3)) {
        const own = numbersOf(sent.filter((one) => one.flow === flow));
        expect(own).toEqual(own.toSorted((a, b) => a - b));
      }
    }),
    { numRuns: 100 },
  );
});
