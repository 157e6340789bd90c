// Links whose queues decide late, in whole runs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { Ecn } from '../../core/packet.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { summarize } from '../../results/summarize.ts';
import { TimeSeries } from '../../results/time-series.ts';
import { LocalRun } from '../../runtime/local-run.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { overBottleneck } from '../support/bottleneck.ts';
import { behindBottlenecks, oneLink, outage, sessionOverLink } from '../support/networks.ts';
import { randomScenario } from '../support/random-scenario.ts';
import { linkOf, runToEnd, simulate } from '../support/simulate.ts';

const LATE = ['codel', 'fq-codel', 'pie', 'dualpi2', 'priority'];
/** A packet of 1,000 bytes takes 8 ms. */
const SLOW = { bandwidth: '1Mbps' };

const protocol = (sender, receiver = () => ({}), delivery = 'unicast') =>
  defineProtocol({ name: 'probe', description: 'A probe', delivery, params: z.strictObject({}), sender, receiver });

function every(host, period, act) {
  const timer = host.timer(() => (act(), timer.start(period)));
  timer.start(0);
  return {};
}

/** Sends so many packets at time 0. */
const burst = (count) =>
  protocol((host) => {
    for (let left = count; left > 0; left--) host.sendData(1, 1000);
    return {};
  });

const probe = (prober, link, rest) =>
  simulate(sessionOverLink({ protocol: 'probe' }, { ...SLOW, ...link }, rest), { protocols: [prober] });

test('a byte limit that is never reached changes nothing, although the other kind of shaper counts it', () => {
  // Where packets come late or twice, `lossGuesses` cover only some losses, and which depends on when a drop is settled.
  const roundly = (summary, isInOrder) =>
    JSON.parse(JSON.stringify(summary), (key, value) => {
      if (key === 'lossGuesses' && !isInOrder) return undefined;
      return key === 'meanQueue' ? Number(value.toFixed(6)) : value;
    });
  const inOrder = (key, value) => ({ reorder: 0, duplicate: 0 })[key] ?? value;
  const unreached = (key, value) => (key === 'queue' && 'limit' in value ? { limitBytes: 1e9, ...value } : value);
  fc.assert(
    fc.property(randomScenario, fc.boolean(), (drawn, isInOrder) => {
      const random = isInOrder ? JSON.parse(JSON.stringify(drawn), inOrder) : drawn;
      const links = random.links.map((link) => ({ queue: { limit: 50 }, ...link }));
      // RED keeps its average through a time as drop-tail in only one of them.
      const scenario = { ...random, links, events: random.events.filter(({ set }) => !set.queue) };
      const counted = JSON.parse(JSON.stringify(scenario), unreached);
      expect(roundly(simulate(counted).summary, isInOrder)).toEqual(roundly(simulate(scenario).summary, isInOrder));
    }),
    { numRuns: 25, endOnFailure: true },
  );
});

test.each([{ limit: 100 }, { type: 'priority', limit: 100 }])('a burst into %j waits 0, 8, 16, … 792 ms', (queue) => {
  const { network, records, summary } = probe(burst(100), { queue }, { record: { interval: '400ms' } });
  const [{ queueDelay, meanQueue }, unused] = summary.links;
  expect(queueDelay).toMatchObject({ mean: expect.closeTo(0.396, 9), max: expect.closeTo(0.792, 9) });
  for (const [name, exact] of Object.entries({ p50: 0.392, p95: 0.752, p99: 0.784 })) {
    expect(Math.abs(queueDelay[name] / exact - 1), name).toBeLessThan(0.01);
  }
  // Little's law.
  expect(meanQueue).toBeCloseTo((100 / 10) * 0.396, 9);
  expect(unused.queueDelay).toEqual({ mean: null, p50: null, p95: null, p99: null, max: null });
  const { meanQueueDelay, maxQueueDelay } = new TimeSeries(network, records.time).link(records.links[0]);
  const firstBins = (column) => Array.from(column.subarray(0, 3), (seconds) => Math.round(1000 * seconds));
  expect([meanQueueDelay, maxQueueDelay].map(firstBins)).toEqual([
    [196, 596, 0],
    [392, 792, 0],
  ]);
});

test.each(['droptail', ...LATE])('packets that find %s idle wait for nothing', (type) => {
  const [link] = simulate(oneLink({ queue: { type, limit: 0 } }, {})).summary.links;
  expect(link).toMatchObject({ queueDrops: 0, queueDelay: { mean: 0, p50: 0, p95: 0, p99: 0, max: 0 } });
});

test.each(['droptail', 'priority'])('the delay of %s counts only the packets that began within the run', (type) => {
  const queue = { type, limit: 100 };
  expect(probe(burst(100), { queue }, { duration: '84ms' }).summary.links[0]).toMatchObject({
    queueDelay: { max: expect.closeTo(0.08, 9) },
    delivered: 9,
    inFlight: 91,
  });
  expect(probe(burst(100), { queue }, { events: outage(0, '84ms', '1s') }).summary.links[0]).toMatchObject({
    queueDelay: { max: expect.closeTo(0.08, 9) },
    delivered: 9,
    downDrops: 91,
  });
});

test.each(['pie', 'dualpi2'])('%s sheds a steady overload at its target of 15 ms', (queue) => {
  const rest = { duration: '40s', warmup: '20s' };
  const [link] = simulate(oneLink({ queue }, { rate: '12Mbps', jitter: true }, rest)).summary.links;
  expect(link.queueDrops / link.offered).toBeCloseTo(1 / 6, 2);
  expect(Math.abs(link.queueDelay.mean - 0.015)).toBeLessThan(0.002);
});

test('FQ-CoDel gives a modest flow all that it sends beside a flood, with little delay', () => {
  const scenario = overBottleneck(
    { protocol: 'cbr', params: { rate: '800kbps', jitter: true } },
    { neck: { queue: 'fq-codel' }, jam: '6Mbps', jamStart: '0s', duration: '20s', warmup: '5s' },
  );
  const [modest, flood] = simulate(scenario).summary.receivers;
  expect(modest.lost).toBe(0);
  // 24 ms on the way, 4 to be sent, and at most the flood's quantum of two packets ahead of it.
  expect(modest.meanDelay).toBeLessThan(0.024 + 0.004 + 0.008);
  expect(flood.throughput / 1e6).toBeCloseTo(1.2, 1);
});

test("a protocol's ECT(1) takes DualPI2's short queue, and overtaking is no loss", () => {
  const waits = { [Ecn.l4s]: [], [Ecn.capable]: [] };
  const gaps = [];
  const prober = protocol(
    (host) =>
      every(host, 100e6, () => {
        for (const ecn of [Ecn.capable, Ecn.capable, Ecn.capable, Ecn.l4s]) host.sendData(1, 125, { ecn });
      }),
    (host) => ({ onData: ({ ecn, sentAt }, lost) => (waits[ecn].push(host.now - sentAt), gaps.push(lost)) }),
  );
  expect(probe(prober, { queue: 'dualpi2' }, { duration: '1s' }).summary.receivers[0].lost).toBe(0);
  expect(new Set(waits[Ecn.l4s])).toEqual(new Set([12e6]));
  expect(new Set(waits[Ecn.capable])).toEqual(new Set([11e6, 13e6, 14e6]));
  expect(gaps.slice(0, 8)).toEqual([0, 2, 0, 0, 0, 2, 0, 0]);
});

test('priority drop keeps the layers that fit, and sheds the rest', () => {
  const received = [0, 0, 0, 0];
  const prober = protocol(
    (host) => every(host, 20e6, () => [3, 2, 1].forEach((layer) => host.sendData(layer, 1000))),
    () => ({ onData: ({ group }) => received[group]++ }),
  );
  probe(prober, { queue: { type: 'priority', limit: 10 } });
  // 500 of each in 10 s, of which the link carries 1,250. The last ten are still on their way.
  expect(Math.min(received[1], received[2])).toBeGreaterThan(494);
  expect(Math.abs(received[3] - 250)).toBeLessThan(10);
});

test.each([
  ['droptail', 'codel'],
  ['codel', 'droptail'],
  ['fq-codel', 'red'],
  ['pie', 'dualpi2'],
])('a change from %s to a short %s keeps the packets that wait, in order', (from, to) => {
  const order = [];
  const prober = protocol(burst(12).sender, () => ({ onData: ({ sequence }) => order.push(sequence) }));
  const events = [
    { at: '20ms', link: 0, set: { queue: { type: to, limit: 2, ...(to === 'dualpi2' && { target: '1s' }) } } },
  ];
  const [link] = probe(prober, { queue: from }, { events }).summary.links;
  expect(order).toEqual([...Array(12).keys()]);
  expect(link.queueDelay.max).toBeCloseTo(0.088, 9);
});

test('CoDel that is switched on finds the waits that drop-tail has built up', () => {
  const events = [{ at: '1s', link: 0, set: { queue: 'codel' } }];
  const drops = (duration) => probe(burst(500), { queue: 500 }, { events, duration }).summary.links[0].queueDrops;
  // It sees a long wait at 1 s, and the first departure an interval later is at 1.104 s.
  expect([drops('1103ms'), drops('1105ms')]).toEqual([0, 1]);
});

test.each(LATE)("under %s a receiver's losses and their causes are the link's", (type) => {
  const prober = protocol(
    (host) => every(host, 5e6, () => host.now < 8e9 && host.sendData(1, 1000)),
    (host) => ({ onData: () => host.classifyLoss('congestion') }),
  );
  const link = { queue: { type, limit: 40 }, loss: '5%' };
  const { links, receivers } = probe(prober, link, { events: outage(0, '3s', '4s') }).summary;
  const [{ queueDrops, channelLosses, downDrops }] = links;
  const [{ lostTo, lossGuesses }] = receivers;
  expect(lostTo).toEqual({ queue: queueDrops, channel: channelLosses, down: downDrops });
  expect(Math.min(...Object.values(lostTo))).toBeGreaterThan(20);
  // No later packet shows the very last losses.
  for (const cause in lostTo) expect([0, 1, 2, 3]).toContain(lostTo[cause] - lossGuesses.congestion[cause]);
});

test.each(LATE)('%s sends at the pace of a trace', (queue) => {
  const trace = 'test/digest-cases/links.trace';
  const [link] = simulate(oneLink({ queue, trace }, { rate: '4Mbps' }, { warmup: '2s' })).summary.links;
  expect(link.utilization).toBeGreaterThan(0.95);
  expect(link.queueDrops).toBeGreaterThan(0);
});

test('snapshots count the packets that wait as in flight, and change nothing', async () => {
  const queue = { type: 'priority', limit: 250 };
  const { network } = loadScenario(oneLink({ ...SLOW, queue }, { rate: '2Mbps' }, { duration: '60s', warmup: '3s' }));
  const run = new LocalRun(network, { speed: 20 });
  await expect.poll(() => run.now, { interval: 5, timeout: 20_000 }).toBeGreaterThan(6e9);
  run.pause();
  const [link] = summarize(network, { records: await run.snapshot() }).links;
  run.setSpeed(Infinity);
  run.resume();
  expect(Math.abs(link.inFlight - 250)).toBeLessThan(3);
  expect(Math.abs(link.meanQueue - 249.5)).toBeLessThanOrEqual(0.5);
  expect((await run.finished).records).toEqual(runToEnd(network));
});

/** 100 packets a second, and a receiver that joins and leaves in turn at these seconds. */
function visit(times, set) {
  const visitor = protocol(
    (host) => every(host, 10e6, () => host.sendData(1, 100)),
    (host) => {
      times.forEach((at, index) => host.timer(() => (index % 2 ? host.leave(1) : host.join(1))).start(at * 1e9));
      return {};
    },
    'multicast',
  );
  const scenario = { ...behindBottlenecks(['1Mbps'], 1, { protocol: 'probe' }), duration: '12s' };
  const { summary } = simulate(scenario, { protocols: [visitor], set });
  return {
    received: summary.receivers[0].packets,
    carried: [linkOf(summary, 'source', 'core').offered, summary.links.at(-2).offered],
  };
}

test.each([
  ['on the last hop holds every link above it', [1, 2], ['links.2.leaveLatency=2s'], [200, 200]],
  ['on the first hop holds only that', [1, 2], ['links.0.leaveLatency=2s'], [200, 0]],
  ['on two hops adds up', [1, 2], ['links.0.leaveLatency=1s', 'links.2.leaveLatency=2s'], [300, 200]],
  ['ends with a join, and starts again at the next leave', [1, 2, 3, 6], ['links.2.leaveLatency=2s'], [300, 300]],
  [
    'is as it stood at the leave',
    [1, 2, 5, 6],
    ['events=[{ at: 4s, link: 2, set: { leaveLatency: 3s } }]'],
    [300, 300],
  ],
])('leave latency %s', (_, times, set, more) => {
  const [prompt, late] = [visit(times, []), visit(times, set)];
  for (const hop of [0, 1]) expect(Math.abs(late.carried[hop] - prompt.carried[hop] - more[hop])).toBeLessThan(6);
  // Only a join into a flow that has not stopped gets its first packets sooner, by a round trip of 60 ms.
  expect(Math.abs(late.received - prompt.received)).toBeLessThanOrEqual(7);
});
