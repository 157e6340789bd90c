import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { PacketKind } from '../../core/packet.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { oneLink, sessionOverLink } from '../support/networks.ts';
import { linkOf, simulate } from '../support/simulate.ts';

const MS = 1e6;
/** A packet in each millisecond, which takes 0.8 ms to send. */
const STREAM = { rate: '8Mbps' };

let heardAt = [];

/** The same for 10,000 packets, to a receiver that stays for the last of them. */
const tenSeconds = defineProtocol({
  name: 'ten-seconds',
  description: 'For a test',
  delivery: 'unicast',
  params: z.strictObject({}),
  sender(host) {
    for (let packet = 0; packet < 10_000; packet++) host.timer(() => host.sendData(0, 1000)).start(packet * MS);
    return {};
  },
  receiver(host) {
    heardAt = [];
    return { onData: () => void heardAt.push(host.now) };
  },
});

/** Also gives the data packets that a link delivered, in the order of their arrival. */
function watch(scenario, link = 0) {
  const arrivals = [];
  const onObservation = ({ time, packet }) => {
    if (packet.kind === PacketKind.data)
      arrivals.push({ time, sequence: packet.sequence, delay: time - packet.sentAt });
  };
  const { summary } = simulate(scenario, { protocols: [tenSeconds] }, { capture: [link], onObservation });
  return { ...summary, arrivals: arrivals.sort((a, b) => a.time - b.time) };
}

const fates = (link) => link.delivered + link.queueDrops + link.downDrops + link.channelLosses + link.inFlight;
const missing = (arrivals, count) =>
  Array.from({ length: count }, (_, sequence) => sequence)
    .filter((sequence) => !arrivals.some((one) => one.sequence === sequence))
    .map((sequence) => sequence + 1);

function expectShare(count, total, share) {
  expect(Math.abs(count - total * share)).toBeLessThan(4 * Math.sqrt(total * share * (1 - share)));
}

function twoHops(first, second, rest = {}) {
  const link = { bandwidth: '100Mbps', delay: '10ms' };
  return {
    duration: '11s',
    routers: ['r'],
    hosts: ['a', 'b'],
    links: [
      { from: 'a', to: 'r', ...link, ...first },
      { from: 'r', to: 'b', ...link, ...second },
    ],
    sessions: [{ protocol: 'ten-seconds', sender: 'a', receivers: ['b'] }],
    ...rest,
  };
}

describe('reorder', () => {
  test('makes that share of the packets later by that much, and holds up no other', () => {
    const { arrivals, links, receivers } = watch(oneLink({ reorder: { rate: '10%', by: '5500us' } }, STREAM));
    expect(new Set(arrivals.map(({ delay }) => delay))).toEqual(new Set([10.8 * MS, 16.3 * MS]));
    const late = arrivals.filter(({ delay }) => delay > 11 * MS);
    expectShare(late.length, arrivals.length, 0.1);
    expect(links[0]).toMatchObject({ reordered: late.length, duplicated: 0, offered: fates(links[0]) });
    expect(receivers[0]).toMatchObject({ packets: arrivals.length, lost: 0 });
  });

  test('reaches a host with one link in the order of arrival', () => {
    const { receivers } = watch(twoHops({}, { reorder: { rate: '10%', by: '50ms' } }));
    expect(receivers[0]).toMatchObject({ packets: 10_000, lost: 0 });
    expect(receivers[0].meanDelay).toBeCloseTo(0.02016 + 0.1 * 0.05, 3);
    expect(heardAt).toHaveLength(10_000);
    expect(heardAt).toEqual(heardAt.toSorted((a, b) => a - b));
  });

  test('loses a late packet that is still on the wire when the link goes down', () => {
    const events = [{ at: '5s', link: 1, set: { up: false } }];
    const { links, receivers, arrivals } = watch(twoHops({}, { reorder: { rate: '50%', by: '1s' } }, { events }), 2);
    expect(arrivals.at(-1).time).toBeLessThan(5000 * MS);
    expectShare(arrivals.filter(({ sequence }) => sequence >= 4000 && sequence < 4900).length, 900, 0.5);
    expect(receivers[0]).toMatchObject({ packets: arrivals.length, lost: 10_000 - arrivals.length });
    expect(links[2].offered).toBe(fates(links[2]));
  });
});

describe('duplicate', () => {
  test('delivers that share twice, and adds nothing to the throughput', () => {
    const [plain, doubled] = [{}, { duplicate: '20%' }].map((link) => watch(oneLink(link, STREAM)));
    const [link] = doubled.links;
    expectShare(link.duplicated, link.delivered, 0.2);
    expect(doubled.arrivals).toHaveLength(link.delivered + link.duplicated);
    expect({ ...link, duplicated: 0 }).toEqual(plain.links[0]);
    expect(doubled.receivers).toEqual(plain.receivers);
  });

  test('a packet is lost only if both its copies are', () => {
    const { receivers, links, arrivals } = watch(twoHops({ duplicate: '100%' }, { loss: '30%' }), 2);
    const arrived = new Set(arrivals.map(({ sequence }) => sequence)).size;
    expect(links[2].offered).toBe(20_000);
    expect(receivers[0]).toMatchObject({ packets: arrived, lost: 10_000 - arrived });
    expectShare(receivers[0].lost, 10_000, 0.3 * 0.3);
  });

  test('copies of copies that come late or never still count once', () => {
    const disorder = { duplicate: '50%', reorder: { rate: '30%', by: '40ms' }, loss: '20%' };
    const { receivers, arrivals } = watch(twoHops(disorder, disorder), 2);
    const arrived = new Set(arrivals.map(({ sequence }) => sequence)).size;
    expect(receivers[0]).toMatchObject({ packets: arrived, lost: 10_000 - arrived });
  });

  test('a cell broadcasts each copy', () => {
    const { summary } = simulate({
      duration: '3s',
      routers: ['ap'],
      hosts: ['a', { name: 'b', count: 2 }],
      links: [{ from: 'a', to: 'ap', bandwidth: '10Mbps', delay: '1ms', duplicate: '100%' }],
      cells: [{ accessPoint: 'ap', stations: ['b'] }],
      sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['b'], stop: '2s' }],
    });
    const { delivered } = linkOf(summary, 'a', 'ap');
    expect(linkOf(summary, 'ap', 'b-1').delivered).toBeGreaterThanOrEqual(2 * (delivered - 1));
    expect(summary.cells[0].frames).toBeGreaterThanOrEqual(2 * (delivered - 1));
    for (const { packets, lost } of summary.receivers) expect([packets <= delivered, lost]).toEqual([true, 0]);
  });
});

test('both apply one way, and reverse sets the way back', () => {
  const disorder = { reorder: { rate: '10%', by: '1ms' }, duplicate: '10%' };
  const counts = (link) =>
    simulate(sessionOverLink({ protocol: 'tcp' }, link)).summary.links.map((one) => one.reordered * one.duplicated > 0);
  expect(counts(disorder)).toEqual([true, false]);
  expect(counts({ reverse: disorder })).toEqual([false, true]);
});

describe('a list', () => {
  const list = (...packets) => ({ type: 'list', packets });

  test('loses just its packets, counted from 1', () => {
    const { arrivals, links, receivers } = watch(oneLink({ loss: list(41, 1, 17, 40, 17) }, STREAM));
    expect(missing(arrivals, 200)).toEqual([1, 17, 40, 41]);
    expect(links[0]).toMatchObject({ channelLosses: 4, lossBursts: 3 });
    expect(receivers[0].lostTo).toEqual({ queue: 0, channel: 4, down: 0 });
  });

  test('counts from each start of its event, and goes on where an event interrupted it', () => {
    const events = [{ at: '10ms', for: '10ms', every: '20ms', until: '40ms', link: 0, set: { loss: list(2) } }];
    const { arrivals } = watch(oneLink({ loss: list(3, 15) }, STREAM, { events }));
    expect(missing(arrivals, 200)).toEqual([3, 12, 25, 32]);
  });

  test('in a cell loses every try of its packet', () => {
    const { summary } = simulate({
      duration: '1s',
      routers: ['ap'],
      hosts: ['a', 'b'],
      links: [{ from: 'a', to: 'ap', bandwidth: '10Mbps', delay: '1ms' }],
      cells: [{ accessPoint: 'ap', stations: ['b'], retries: 3, loss: list(5, 6) }],
      sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['b'] }],
    });
    expect(linkOf(summary, 'ap', 'b')).toMatchObject({ channelLosses: 2, retries: 6 });
  });
});

test.each([
  [{ reorder: '1%' }, /reorder: needs to know how late.*{ rate: 1%, by: 5ms }/],
  [{ reorder: { rate: '1%', by: '2h' } }, /reorder.by: must be at most 1h/],
  [{ duplicate: '120%' }, /duplicate: /],
  [{ loss: { type: 'list', packets: [0] } }, /packets.0: packets are counted from 1/],
  [{ loss: { type: 'list', packets: [] } }, /packets: names no packet/],
])('%j is refused', (link, message) => {
  expect(() => loadScenario(oneLink(link, STREAM))).toThrow(message);
});

test.each([
  [{ reorder: { rate: '100%', by: '5ms' } }, /reorder.rate: .*none is overtaken/],
  [{ reorder: { rate: '1%', by: '500us' } }, /reorder.by: is too short, since a packet of 1000 bytes takes 800us/],
  [{ reverse: { duplicate: '1%' } }, /reverse.duplicate: has no effect, since nothing is sent from b to a/],
  [{ from: 'b', to: 'a', reorder: { rate: '1%', by: '5ms' } }, /reorder: applies only from b to a.*swap from and to/],
])('%j gets a warning', (link, message) => {
  expect(loadScenario(oneLink(link, STREAM)).warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
});
