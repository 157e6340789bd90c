import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { PacketKind } from '../../core/packet.ts';
import { MILLISECOND } from '../../core/time.ts';
import { cbr as cbrProtocol } from '../../protocols/cbr/cbr.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { randomMesh } from '../support/meshes.ts';
import { outage } from '../support/networks.ts';
import { linkOf, seeds, simulate, simulateNetwork } from '../support/simulate.ts';

const link = (from, to, delay, rest = {}) => ({
  name: `${from}-${to}`,
  from,
  to,
  bandwidth: '1Gbps',
  delay: `${delay}ms`,
  ...rest,
});
/** A packet every millisecond. */
const STEADY = { rate: '1Mbps', packetSize: 125 };

/** A ring. `far` is behind a, b and c; the other way is by d and e, and `near` is at d. */
const ring = (sessions, events, rest = {}) => ({
  duration: '4s',
  routing: { convergence: '200ms' },
  routers: ['a', 'b', 'c', 'd', 'e'],
  hosts: ['source', 'far', 'near'],
  links: [
    link('source', 'a', 40),
    link('a', 'b', 10),
    link('b', 'c', 7),
    link('a', 'd', 5),
    link('d', 'e', 12, { reverse: { delay: '20ms' } }),
    link('e', 'c', 9),
    link('c', 'far', 3),
    link('d', 'near', 1),
  ],
  sessions,
  events,
  ...rest,
});
const cbr = (...receivers) => [{ protocol: 'cbr', sender: 'source', receivers, params: STEADY }];
const cut = (name, at = '1s') => [{ at, link: name, set: { up: false } }];
const milliseconds = (seconds) => 1000 * seconds;

/** To within the millisecond between two packets. */
function expectGap({ longestGap }, expected) {
  expect(milliseconds(longestGap)).toBeGreaterThan(expected - 0.1);
  expect(milliseconds(longestGap)).toBeLessThan(expected + 2.1);
}

describe('when a-b is cut, the last packet gets to far 7 + 3 ms later, and', () => {
  test('unicast goes round from a after the convergence time', () => {
    const [far] = simulate(ring(cbr('far'), cut('a-b'))).summary.receivers;
    expectGap(far, 200 + (5 + 12 + 9 + 3) - (7 + 3));
    // What was on the link, and what a sent to it for the convergence time.
    expect(far.lostTo).toEqual({ queue: 0, channel: 0, down: 10 + 200 });
  });

  test('multicast waits for a join to reach the tree at d as well', () => {
    const { summary } = simulate(ring(cbr('far', 'near'), cut('a-b')));
    const [far, near] = summary.receivers;
    expectGap(far, 200 + (9 + 20) + (12 + 9 + 3) - (7 + 3));
    // Those that passed d before the join came were dropped nowhere, and are lost all the same.
    expect(far.lostTo.down).toBe(10 + 200 + (9 + 20) - 5);
    expect(near.lost).toBe(0);
    // The old branch ends with b's leave, which takes the dead link's delay.
    expect(linkOf(summary, 'a', 'b').downDrops).toBe(10 + 200 + 10);
  });
});

test('a packet that is lost at the dead link and then comes the long way round is received', () => {
  // The viewer at e keeps the slow branch flowing, so the join from c has only 9 ms to go.
  const scenario = ring(cbr('far', 'near'), cut('a-b'));
  const [far] = simulate(scenario, { set: ['links.a-d.delay=100ms', 'links.d-near.from=e'] }).summary.receivers;
  expectGap(far, 200 + 9 + (9 + 3) - (7 + 3));
  // Of those that a sent to the dead link, the last 100 + 12 - 9 ms pass e after the join.
  expect(far.lost).toBe(10 + 200 - (100 + 12 - 9));
});

test('a repair costs unicast no packet', () => {
  const [far] = simulate(ring(cbr('far'), outage('a-b', '1s', '2s'))).summary.receivers;
  expect(far.lost).toBe(10 + 200);
});

test('the figures follow the path of the moment', () => {
  const scenario = ring(cbr('far', 'near'), outage('a-b', '1s', '3s'), { warmup: '500ms' });
  const [far, near] = simulate(scenario, { set: ['links.d-e.bandwidth=100Mbps'] }).summary.receivers;
  expect([far.routeChanges, near.routeChanges]).toEqual([2, 0]);
  // Nothing from 1 s to 1.2 s, and the narrower way round until 3.2 s.
  expect(far.pathCapacity).toBeCloseTo((1e9 * (0.5 + 0.8) + 100e6 * 2) / 3.5, 0);
  expect(simulate(scenario, { set: ['warmup=2s'] }).summary.receivers[0].routeChanges).toBe(1);
});

test('the best level is that of the path that a receiver ends on', () => {
  const scenario = ring([{ protocol: 'rlm', sender: 'source', receivers: ['far'] }], cut('a-b'));
  // The first three of its layers take 32 + 64 + 128 kb/s.
  expect(simulate(scenario, { set: ['links.d-e.bandwidth=250kbps'] }).summary.receivers[0].bestLevel).toBe(3);
});

test('a link that is down from the start costs no packet', () => {
  const { receivers } = simulate(ring(cbr('far', 'near'), cut('a-b', '0s'))).summary;
  expect(receivers.map(({ lost }) => lost)).toEqual([0, 0]);
  expect(milliseconds(receivers[0].delay.p50)).toBeCloseTo(40 + 5 + 12 + 9 + 3, -0.3);
});

test('replies go round with the data, so TCP goes on', () => {
  const sessions = [{ protocol: 'tcp', sender: 'source', receivers: ['far'], params: { maxWindow: 20 } }];
  const { summary } = simulate(ring(sessions, cut('a-b'), { warmup: '15s', duration: '20s' }));
  const roundTrip = 2 * (40 + 5 + 9 + 3) + 12 + 20;
  expect(summary.receivers[0].packets / ((20 * 5000) / roundTrip)).toBeCloseTo(1, 1);
  expect(linkOf(summary, 'c', 'b').offered).toBe(0);
});

test('the old branch lingers for its leave latency, and its packets go no further', () => {
  const scenario = ring(cbr('far', 'near'), [{ at: '1s', link: 'b-c', set: { cost: 10 } }]);
  const [plain, lingering] = [[], ['links.b-c.leaveLatency=500ms']].map((set) => simulate(scenario, { set }).summary);
  expect(linkOf(lingering, 'b', 'c').offered - linkOf(plain, 'b', 'c').offered).toBe(500);
  expect(linkOf(lingering, 'c', 'far').offered).toBe(linkOf(plain, 'c', 'far').offered);
});

test.each([
  ['unicast', ['far']],
  ['multicast', ['far', 'near']],
])('%s counts what a partition loses, though the way round fails before routes know', (_, receivers) => {
  const [far] = simulate(ring(cbr(...receivers), [...cut('a-b'), ...cut('e-c', '1100ms')])).summary.receivers;
  // From the first that was on a-b at the cut to the last that got to e, at a packet a millisecond.
  expect(far.lost).toBe(4000 - (40 + 5 + 12) - (1000 - 40 - 10));
});

test('a viewer who leaves before routes move does not keep the dead branch alive', () => {
  const sessions = [{ ...cbr('far', 'near')[0], protocol: 'leaver' }];
  const leaver = {
    ...cbrProtocol,
    name: 'leaver',
    receiver(host) {
      host.join(1);
      if (host.name === 'far') host.timer(() => host.leave(1)).start(1100 * MILLISECOND);
      return {};
    },
  };
  const { summary } = simulate(ring(sessions, cut('a-b')), { protocols: [leaver] });
  expect(linkOf(summary, 'a', 'b').downDrops).toBe(10 + 200 + 10);
});

test('where no route can move, routing changes nothing', () => {
  const sessions = [{ protocol: 'rlm', sender: 'source', receivers: ['far', 'near'], spread: '2s' }];
  const scenario = ring(sessions, outage('source-a', '500ms', '1500ms'));
  const [moving, fixed] = [[], ['routing=null']].map((set) => simulate(scenario, { set }).summary);
  expect(moving.digest).toBe(fixed.digest);
});

/** Sends every 2 ms from 0.3 s to 3.7 s. Receivers answer, and speak to the group. */
const chatty = (delivery) => ({
  name: delivery,
  description: '',
  delivery,
  params: z.object({}),
  sender(host) {
    let sent = 0;
    const timer = host.timer(() => {
      host.sendData(1, 125);
      if (++sent % 5 === 0) host.sendToGroup(1, 50);
      if (sent < 1700) timer.start(2 * MILLISECOND);
    });
    timer.start(300 * MILLISECOND);
    return {};
  },
  receiver(host) {
    host.join(1);
    return {
      onData({ sequence }) {
        if (sequence % 10 === 0) host.sendToSender(50);
        if (sequence % 10 === 5) host.sendToGroup(1, 50);
      },
    };
  },
});

test.each(seeds(12))('on mesh %i no link carries two copies, no packet loops, and each is received or lost', (seed) => {
  const sessions = [
    { protocol: 'multicast', sender: 'h0', receivers: ['h1', 'h2', 'h3', 'h4', 'h5'] },
    { protocol: 'unicast', sender: 'h1', receivers: ['h0', 'h2'] },
  ];
  const mesh = randomMesh(seed, { failures: 8, convergence: [0, 10, 100][seed % 3] });
  const { network } = loadScenario({ ...mesh, sessions }, { protocols: [chatty('multicast'), chatty('unicast')] });
  const crossed = new Set();
  const twice = [];
  const { summary } = simulateNetwork(network, {
    capture: [...network.links.keys()],
    onObservation({ link: id, packet: { flow, source, kind, sentAt, identity } }) {
      const key = [id, flow, source, kind === PacketKind.data, sentAt, identity].join();
      if (crossed.has(key)) twice.push(key);
      crossed.add(key);
    },
  });
  expect(twice).toEqual([]);
  expect(summary.receivers.map(({ packets, lost }) => packets + lost)).toEqual(Array(7).fill(1700));
  expect(summary.receivers.some(({ lost }) => lost > 0)).toBe(true);
});
