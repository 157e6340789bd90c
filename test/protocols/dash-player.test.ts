import { expect, test } from 'vitest';
import { defineDashRule } from '../../index.ts';
import { RULES } from '../../protocols/dash/rules.ts';
import { outage, sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

function watch(params, link, rest, rule?) {
  const protocols = rule && [defineDashRule({ name: 'own', description: 'A rule under test', choose: rule })];
  const source = sessionOverLink({ protocol: rule ? 'own' : 'dash', params }, link, rest);
  return simulate(source, { protocols }).summary.receivers[0];
}

const ONE_RATE = { ladder: ['300kbps'], segment: '1s', buffer: '5s' };

test('the first segment takes two round trips, and those of slow start', () => {
  // Its 40 packets go in windows of 10, 20 and 10.
  const { figures } = watch(ONE_RATE, { bandwidth: '1Gbps', delay: '50ms' });
  expect(figures.startupDelay).toBeCloseTo(4 * 0.1, 2);
});

test("a write's last flight still grows the window", () => {
  // Each segment is 30 packets. The first goes in flights of 10 and 20, which leave a window of 40 for the second.
  const seen = [];
  const params = { ladder: [`${30 * 960 * 8}bps`], segment: '1s' };
  watch(params, { bandwidth: '1Gbps', delay: '150ms' }, { duration: '2s' }, (now) => (seen.push(now), 0));
  const [second, first] = seen[1].downloads.map(({ throughput }) => (29 * 960 * 8) / throughput);
  expect(first).toBeCloseTo(0.3, 2);
  expect(second).toBeLessThan(0.001);
});

test('on a steady path between two rungs the default rule keeps to the lower, and bola swings', () => {
  const on = (params) => watch(params, { bandwidth: '2.5Mbps', delay: '20ms' }, { duration: '600s' }).figures;
  const { switches, meanBitrate } = on({});
  expect(switches).toBeLessThan(40);
  expect(meanBitrate / 1.85e6).toBeCloseTo(1, 1);
  expect(on({ algorithm: 'bola' }).switches).toBeGreaterThan(200);
});

// dash.js 5.1: the lower of 0.9 of the throughput, and 0.7 of it times the segments in the buffer.
test.each([
  [{ buffered: 20 }, 2.85e6],
  [{ buffered: 20, throughput: 3.1e6 }, 1.85e6],
  [{ buffered: 2.4 }, 2.85e6],
  [{ buffered: 2 }, 1.85e6],
  [{ buffered: 2, fetched: 1 }, 2.85e6],
])('at 3.6 Mb/s and 300 ms, with %j, the throughput rule takes %i', (given, rate) => {
  const ladder = [300e3, 750e3, 1.2e6, 1.85e6, 2.85e6, 4.3e6];
  const now = { ladder, segment: 2, buffer: 30, fetched: 9, throughput: 3.6e6, latency: 0.3, ...given };
  expect(ladder[RULES.throughput(now)]).toBe(rate);
});

test('with a full buffer it fetches only as fast as it plays', () => {
  const { throughput, figures } = watch(ONE_RATE, {}, { duration: '30s', warmup: '10s' });
  expect(throughput / (300e3 * (1000 / 960))).toBeCloseTo(1, 2);
  expect(figures).toMatchObject({ stalls: 0, stallSeconds: 0, meanBitrate: 300e3, switches: 0 });
});

test('on a link of half the rate it stands still for half of the time', () => {
  const { figures } = watch(ONE_RATE, { bandwidth: `${150e3 / 0.96}bps` }, { duration: '100s' });
  expect(figures.stallSeconds / 100).toBeCloseTo(0.5, 1);
});

test('the buffer hides a short outage, and one without an end is a stall to the end', () => {
  const during = (events) => watch(ONE_RATE, {}, { duration: '30s', events }).figures;
  expect(during(outage(0, '10s', '11.5s'))).toMatchObject({ stalls: 0 });
  const { stalls, stallSeconds } = during([{ at: '10s', link: 0, set: { up: false } }]);
  expect(stalls).toBe(1);
  // It had four to five seconds in hand.
  expect(stallSeconds).toBeGreaterThanOrEqual(15);
  expect(stallSeconds).toBeLessThanOrEqual(16);
});

test('a player that never begins has no figures, and not a run without stalls', () => {
  const { failedStarts, ...others } = watch({}, { up: false }).figures;
  expect([failedStarts, new Set(Object.values(others))]).toEqual([1, new Set([null])]);
});

test("a rule of one's own sees the path, and its choices are what is shown", () => {
  const seen = [];
  const alternate = (situation) => (seen.push(situation), situation.fetched % 2);
  const params = { ladder: ['400kbps', '800kbps'], segment: '1s', buffer: '30s' };
  const { figures } = watch(params, { bandwidth: '2Mbps', queue: { limit: 200 } }, { duration: '10.2s' }, alternate);
  expect(figures.switches).toBe(9);
  expect(figures.meanBitrate / 600e3).toBeCloseTo(1, 1);
  const last = seen.at(-1);
  expect(last).toMatchObject({ ladder: [400e3, 800e3], segment: 1, buffer: 30 });
  expect(last.throughput / (0.96 * 2e6)).toBeCloseTo(1, 1);
  // A round trip, and the time to send the request, its ACK and one packet.
  expect(last.downloads[0].latency).toBeCloseTo(0.02 + (8 * 1280) / 2e6, 3);
});

test.each([6, -1, 0.5, undefined])('a rule that gives %s is told what it should give', (rung) => {
  expect(() => watch({}, {}, {}, () => rung)).toThrow(`a whole number from 0 to 5, not ${rung}`);
});

test.each([
  [{ ladder: ['2Mbps', '1Mbps'] }, 'ladder: must rise'],
  [{ buffer: '3s' }, 'buffer: must hold two segments'],
])('%j is refused', (params, message) => {
  expect(() => watch(params)).toThrow(message);
});
