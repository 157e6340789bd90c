// Times by hand from IEEE 802.11a, in microseconds. A packet of 1,500 bytes is 12,310 bits with its framing.
import { describe, expect, test } from 'vitest';
import { PathCapacity } from '../../results/path-capacity.ts';
import { SpareBandwidth } from '../../results/spare-bandwidth.ts';
import { oneCell, stream } from '../support/cells.ts';
import { linkOf, mean, simulate } from '../support/simulate.ts';

/** DIFS, and 7.5 slots. */
const WAIT = 34 + 67.5;
/** The frame, SIFS and the acknowledgement. */
const EXCHANGE = { 54: 248 + 16 + 28, 12: 1048 + 16 + 32, 6: 2072 + 16 + 44 };
const BROADCAST = { 6: 2072, 24: 536 };
const BITS = 12_000;
/** 100 packets a second. */
const TRICKLE = '1.2Mbps';

const rateOf = (microseconds) => (BITS * 1e6) / microseconds;
const within = (actual, expected, share) => expect(Math.abs(actual / expected - 1), `${actual}`).toBeLessThan(share);
const summaryOf = (...scenario) => simulate(oneCell(...scenario)).summary;
const toStation = (at, station, set) => ({ at, link: { from: 'ap', to: station }, set });

describe('unicast', () => {
  test.each([54, 12, 6])('a station at %i Mb/s gets what its frames and backoffs leave', (rate) => {
    const sessions = [stream('server', ['a'], `${1.2 * rate}Mbps`)];
    const summary = summaryOf(['a'], { rate: `${rate}Mbps` }, sessions, { duration: '3s', warmup: '1s' });
    const cycle = WAIT + EXCHANGE[rate];
    within(summary.receivers[0].throughput, rateOf(cycle), 0.01);
    within(summary.receivers[0].pathCapacity, rateOf(cycle), 1e-6);
    within(summary.cells[0].airtimeOf.down, EXCHANGE[rate] / cycle, 0.01);
    within(linkOf(summary, 'ap', 'a').utilization, 1, 0.002);
    within(linkOf(summary, 'ap', 'a').queueDelay.p50, 101e-6 * cycle, 0.02);
    expect(summary.cells[0]).toMatchObject({ name: 'lounge', collisions: 0, airtimeOf: { up: 0, broadcast: 0 } });
  });

  test('a packet in an idle cell takes a backoff, its frame and the delay', () => {
    const summary = summaryOf(['a'], { delay: '3ms' }, [stream('a', ['server'], TRICKLE)]);
    // Half a slot passes before the count begins. The wired link takes 1 ms and 1.2 µs.
    expect(1e6 * summary.receivers[0].meanDelay).toBeCloseTo(4.5 + 67.5 + 248 + 3000 + 1001.2, -1);
  });

  test.each([
    ['down', 'server', 'a'],
    ['up', 'a', 'server'],
  ])('a frame that is lost on its way %s is tried seven times', (_, sender, receiver) => {
    const summary = summaryOf([{ hosts: 'a', loss: '60%' }], {}, [stream(sender, [receiver], TRICKLE)], {
      duration: '60s',
    });
    const { offered, retries, channelLosses } = summary.links.find((link) => link.cell && link.offered > 0);
    within(channelLosses / offered, 0.6 ** 7, 0.25);
    within(retries / offered, (1 - 0.6 ** 7) / 0.4 - 1, 0.05);
    expect(summary.receivers[0].lostTo).toEqual({ queue: 0, channel: channelLosses, down: 0 });
  });

  test('each failure doubles the backoff, up to 1,024 slots', () => {
    const summary = summaryOf([{ hosts: 'a', loss: '100%' }], { retries: 8 }, [stream('server', ['a'], '2Mbps')]);
    const slots = [16, 32, 64, 128, 256, 512, 1024, 1024, 1024].reduce((sum, window) => sum + (window - 1) / 2, 0);
    within(linkOf(summary, 'ap', 'a').channelLosses, 10e6 / (9 * slots + 9 * (34 + EXCHANGE[54])), 0.04);
  });

  test('a slow station holds a fast one to its own pace, however little their streams differ', () => {
    const sessions = ['a', 'b'].map((station) => stream('server', [station], '20Mbps'));
    const { receivers } = summaryOf(['a', { hosts: 'b', rate: '6Mbps' }], {}, sessions, { duration: '3s' });
    for (const { throughput } of receivers) within(throughput, rateOf(2 * WAIT + EXCHANGE[54] + EXCHANGE[6]), 0.01);
  });

  test('a packet between two stations crosses the medium twice', () => {
    const scenario = { ...oneCell(['a', 'b'], {}, [stream('a', ['b'], TRICKLE)]), links: undefined };
    const { cells, receivers } = simulate(scenario).summary;
    within(cells[0].airtimeOf.up, 100e-6 * EXCHANGE[54], 0.01);
    within(cells[0].airtimeOf.down, 100e-6 * EXCHANGE[54], 0.01);
    within(receivers[0].pathCapacity, rateOf(2 * (WAIT + EXCHANGE[54])), 1e-6);
  });

  test('constant-rate stations that start together collide no more than those with jitter', () => {
    const scenario = oneCell(10, {}, [stream('phone', ['server'], TRICKLE)], { duration: '2s' });
    const collisionRate = (jitter) =>
      mean(
        [1, 2, 3, 4, 5].map(
          (seed) =>
            simulate(scenario, { seed, set: [`sessions.0.params.jitter=${jitter}`] }).summary.cells[0].collisionRate,
        ),
      );
    // In step, each first try would meet one of nine others in 16 slots: 44% of the time.
    expect(collisionRate(false)).toBeLessThan(collisionRate(true) + 0.03);
  });
});

describe('multicast', () => {
  const show = [stream('server', ['phone'], TRICKLE, { name: 'show' })];

  test.each([6, 24])('broadcast at %i Mb/s is one frame, however many listen', (rate) => {
    const { cells, receivers } = summaryOf(50, { multicastRate: `${rate}Mbps` }, show);
    within(cells[0].frames, 1000, 0.005);
    within(cells[0].airtimeOf.broadcast, 100e-6 * BROADCAST[rate], 0.005);
    for (const { packets } of receivers) within(packets, 1000, 0.005);
    within(receivers[0].pathCapacity, rateOf(WAIT + BROADCAST[rate]), 1e-6);
  });

  test('each station loses a broadcast frame on its own, and none is repeated', () => {
    const arrivals = new Map();
    const { summary } = simulate(oneCell(2, { loss: '30%' }, show, { duration: '50s' }), undefined, {
      capture: [2, 4],
      onObservation: ({ packet }) => arrivals.set(packet.sequence, (arrivals.get(packet.sequence) ?? 0) + 1),
    });
    for (const { lossRate } of summary.receivers) within(lossRate, 0.3, 0.08);
    within([...arrivals.values()].filter((count) => count === 2).length / 5000, 0.7 * 0.7, 0.05);
    expect(summary.links.filter(({ retries }) => retries > 0)).toEqual([]);
  });

  test('a broadcast frame in a collision is lost to all', () => {
    const scenario = [...show, stream('phone-1', ['server'], '40Mbps')];
    const { cells, receivers } = summaryOf(3, {}, scenario, { duration: '5s' });
    expect(cells[0].collisions).toBeGreaterThan(20);
    for (const { lostTo } of receivers.slice(0, 3)) expect(lostTo.channel).toBe(cells[0].collisions);
  });

  test('converted, it is a frame for each member at its own rate, and is repaired', () => {
    const stations = ['a', { hosts: 'b', rate: '12Mbps' }, 'c', 'idle'];
    const sessions = [stream('server', ['a', 'b', 'c'], TRICKLE)];
    const { cells, receivers } = summaryOf(stations, { multicast: 'unicast' }, sessions);
    within(cells[0].airtimeOf.down, 100e-6 * (2 * EXCHANGE[54] + EXCHANGE[12]), 0.005);
    within(receivers[0].pathCapacity, rateOf(3 * WAIT + 2 * EXCHANGE[54] + EXCHANGE[12]), 1e-6);
    const lossy = summaryOf(stations, { multicast: 'unicast', loss: '10%' }, sessions);
    expect(lossy.receivers.map(({ lost }) => lost)).toEqual([0, 0, 0]);
  });

  test('converted to more members than the cell can carry, all lose alike', () => {
    const { receivers } = summaryOf(50, { multicast: 'unicast', queue: 5 }, show, { duration: '3s', warmup: '1s' });
    for (const { throughput } of receivers) within(throughput, rateOf(50 * (WAIT + EXCHANGE[54])), 0.03);
  });

  test.each(['broadcast', 'unicast'])(
    'as %s, it takes airtime only between the first join and the last leave',
    (multicast) => {
      const sessions = [{ ...show[0], start: '2s', stop: '6s', spread: '2s' }];
      const summary = summaryOf(2, { multicast }, sessions);
      const packets = summary.receivers.map((receiver) => receiver.packets);
      expect(Math.max(...packets)).toBeLessThan(400);
      const frames = multicast === 'broadcast' ? Math.max(...packets) : packets[0] + packets[1];
      expect(Math.abs(summary.cells[0].frames - frames)).toBeLessThanOrEqual(2);
    },
  );

  test("a station's own multicast goes up as unicast, and comes down as broadcast", () => {
    const { cells, receivers } = summaryOf(['a', 'b', 'c'], {}, [stream('a', ['b', 'c', 'server'], TRICKLE)]);
    within(cells[0].airtimeOf.up, 100e-6 * EXCHANGE[54], 0.005);
    within(cells[0].airtimeOf.broadcast, 100e-6 * BROADCAST[6], 0.005);
    for (const { packets } of receivers) within(packets, 1000, 0.005);
  });

  test("other sessions' constant-rate traffic takes its airtime from what is spare", () => {
    const { network } = simulate(
      oneCell(3, {}, [stream('server', ['phone-1'], '1Mbps'), ...show], { duration: '1ms' }),
    );
    const spare = new SpareBandwidth(network, new PathCapacity(network, network.duration)).at(
      network.flows[0],
      network.flows[0].receivers.keys().next().value,
      0,
    );
    within(spare, rateOf(WAIT + EXCHANGE[54]) * (1 - 100e-6 * (WAIT + BROADCAST[6])), 1e-6);
  });
});

describe('events', () => {
  test("change one station's rate, and the whole cell's multicast rate", () => {
    const more = (event) => ({ duration: '3s', warmup: '2s', events: [event] });
    const one = summaryOf(
      ['a'],
      {},
      [stream('a', ['server'], '40Mbps')],
      more(toStation('1s', 'a', { rate: '12Mbps' })),
    );
    within(one.receivers[0].throughput, rateOf(WAIT + EXCHANGE[12]), 0.01);
    within(one.receivers[0].pathCapacity, rateOf(WAIT + EXCHANGE[12]), 1e-6);
    const faster = { at: '1s', link: 'lounge', set: { multicastRate: '24Mbps' } };
    const all = summaryOf(2, {}, [stream('server', ['phone'], '25Mbps')], more(faster));
    within(all.receivers[0].throughput, rateOf(WAIT + BROADCAST[24]), 0.01);
  });

  test.each(['broadcast', 'unicast'])(
    'under %s, a station that is down loses all, and the others nothing',
    (multicast) => {
      const events = [toStation('2s', 'phone-1', { up: false }), toStation('5s', 'phone-1', { up: true })];
      const { receivers } = summaryOf(2, { multicast }, [stream('server', ['phone'], TRICKLE)], { events });
      expect(Math.abs(receivers[0].lostTo.down - 300)).toBeLessThanOrEqual(1);
      expect(receivers.map(({ lost }) => lost)).toEqual([receivers[0].lostTo.down, 0]);
    },
  );

  test.each([
    ['from it', 'a', ['server']],
    ['to it', 'server', ['a']],
    ['for broadcast', 'server', ['a', 'b']],
  ])('an outage empties the queue %s at once', (_, sender, receivers) => {
    const events = [{ at: '1s', link: 'lounge', set: { up: false } }];
    const sessions = [stream(sender, receivers, '40Mbps', { stop: '999ms' })];
    const summary = summaryOf(['a', 'b'], {}, sessions, { duration: '1010ms', events });
    const link = summary.links.find(({ cell, offered }) => cell && offered > 0);
    expect(link.inFlight).toBe(0);
    expect(link.downDrops).toBeGreaterThanOrEqual(97);
  });
});

describe('queues', () => {
  const download = (queue, params = {}) => {
    const sessions = [{ protocol: 'tcp', sender: 'server', receivers: ['a'], params: { packetSize: 1500, ...params } }];
    return linkOf(summaryOf(['a'], { rate: '12Mbps', queue }, sessions, { duration: '12s', warmup: '6s' }), 'ap', 'a');
  };

  test.each([
    ['codel', 0.005],
    ['fq-codel', 0.005],
    ['pie', 0.015],
    ['dualpi2', 0.015],
    // Its upper threshold, in frames.
    ['red', 15 * 0.0014],
  ])("%s keeps TCP's wait near its target", (type, target) => {
    const { queueDelay, utilization } = download({ type, limit: 500 });
    expect(queueDelay.mean).toBeLessThan(3 * target);
    expect(utilization).toBeGreaterThan(0.75);
  });

  test('marks reach TCP in place of drops', () => {
    const { marked, queueDrops } = download({ type: 'codel', ecn: true }, { ecn: true });
    expect({ marks: marked > 0, queueDrops }).toEqual({ marks: true, queueDrops: 0 });
  });

  test("priority drop spares a broadcast's base layer", () => {
    const params = { layers: ['1Mbps', '8Mbps'], initialLayers: 2, adapt: false };
    const sessions = [{ protocol: 'layered-fec', sender: 'server', receivers: ['phone'], params }];
    const baseLayer = (type) => {
      const groups = [];
      const taps = { capture: [2], onObservation: ({ packet }) => groups.push(packet.group) };
      simulate(oneCell(2, { queue: { type, limit: 20 } }, sessions, { duration: '4s' }), undefined, taps);
      return groups.filter((group) => group === groups.reduce((a, b) => Math.min(a, b))).length;
    };
    expect(baseLayer('priority')).toBeGreaterThan(1.3 * baseLayer('droptail'));
  });
});
