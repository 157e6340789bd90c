// Receivers that churn and zap.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineProtocol, MILLISECOND } from '../../index.ts';
import { csvFiles } from '../../results/csv-files.ts';
import { findScenario } from '../../scenario/bundled-scenarios.ts';
import { audience, channel, visitsIn } from '../support/audiences.ts';
import { outage } from '../support/networks.ts';
import { linkOf, mean, simulate } from '../support/simulate.ts';
import { stepsOf } from '../support/steps.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const lengthOf = (visits) => sum(visits.map(([start, stop]) => stop - start));
const CHURN = { churn: { stay: '6s', away: '4s' } };

/** Within four standard errors. */
function expectMean(values, expected) {
  const found = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - found) ** 2)) / values.length);
  expect(Math.abs(found - expected)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(0.025 * expected);
}

test('churn is a two-state Markov chain that starts present', () => {
  const [stay, away, T] = [6, 4, 20];
  const { receivers } = simulate(audience(2000, channel('news', '2kbps', CHURN), {}, { duration: `${T}s` })).summary;
  const [p, λ] = [stay / (stay + away), 1 / stay + 1 / away];
  const active = p * T + ((1 - p) * (1 - Math.exp(-λ * T))) / λ;
  expectMean(
    receivers.map(({ activeTime }) => activeTime),
    active,
  );
  // Returns come at the rate 1/away, for as long as it is away.
  expectMean(
    receivers.map(({ visits }) => visits),
    1 + (T - active) / away,
  );
});

test('a host that zaps is always in just one session, and in each for an equal share', () => {
  const [names, stay, T, count] = [['news', 'sport', 'film'], 5, 30, 1500];
  const zapping = [{ hosts: ['viewer'], sessions: names, stay: `${stay}s` }];
  const { summary, network } = simulate(
    audience(
      count,
      names.map((name) => channel(name, '2kbps')),
      {},
      { duration: `${T}s`, zapping },
    ),
  );
  for (const name of names) {
    const rows = summary.receivers.filter(({ session }) => session === name);
    expect(rows.length).toBe(count);
    expectMean(
      rows.map(({ activeTime }) => activeTime),
      T / 3,
    );
    // Changes are a Poisson process.
    expectMean(
      rows.map(({ visits }) => visits),
      (1 + T / stay) / 3,
    );
  }
  for (const host of ['viewer-1', 'viewer-77']) {
    const all = names.flatMap((name) => visitsIn(network, host, name)).sort(([a], [b]) => a - b);
    expect([...all.map(([start]) => start), T]).toEqual([0, ...all.map(([, stop]) => stop)]);
  }
});

test("a receiver's figures cover the measured time that it was present, and the stream stays one", () => {
  const results = simulate(audience(30, channel('news', '800kbps', CHURN), {}, { warmup: '10s' }));
  const { summary, network } = results;
  for (const row of summary.receivers) {
    const visits = visitsIn(network, row.host).flatMap(([start, stop]) =>
      stop > 10 ? [[Math.max(10, start), stop]] : [],
    );
    expect(row).toMatchObject({ visits: visits.length, lost: 0, lossRate: 0, worstLoss: { 1: 0 } });
    expect(row.activeTime).toBeCloseTo(lengthOf(visits), 6);
    // A packet comes every 10 ms. A join takes 10 ms to the router, and a packet 11 ms from there.
    expect(row.joinTime).toBeGreaterThanOrEqual(0.021);
    expect(row.joinTime).toBeLessThanOrEqual(0.0311);
    expect(row.longestGap).toBeLessThanOrEqual(0.0311);
    expect(Math.abs(row.packets - 100 * row.activeTime)).toBeLessThanOrEqual(3.2 * row.visits);
    expect(row.throughput).toBeCloseTo((8000 * row.packets) / row.activeTime, 3);
  }
  expect(linkOf(summary, 'studio', 'edge').offered).toBe(100 * 50);

  const [heading, ...rows] = Buffer.concat([...csvFiles(network)['receivers.csv'](results)])
    .toString()
    .trim()
    .split('\n');
  expect(heading).toMatch(/,meanDelay,presence$/);
  const shares = rows.filter((row) => row.includes(',viewer-1,')).map((row) => Number(row.split(',').at(-1)));
  expect(mean(shares) * 60).toBeCloseTo(lengthOf(visitsIn(network, 'viewer-1')), 4);
});

test('an outage while a receiver is away costs it nothing, and one while it is there does', () => {
  const source = audience(1, channel('news', '800kbps', CHURN));
  const visits = visitsIn(simulate(source).network, 'viewer-1');
  const gap = visits.findIndex(([, stop], index) => visits[index + 1]?.[0] > stop + 1);
  const rowWithOutageAfter = (time) =>
    simulate({ ...source, events: outage('line', `${time + 0.25}s`, `${time + 0.75}s`) }).summary.receivers[0];
  expect(rowWithOutageAfter(visits[gap][1])).toEqual(simulate(source).summary.receivers[0]);
  expect(rowWithOutageAfter(visits.find(([start, stop]) => stop > start + 1)[0]).lost).toBeCloseTo(50, -0.7);
});

test('each visit has an endpoint of its own, which sees no gap from the absence and no timer of an earlier one', () => {
  const endpoints = [];
  const probe = defineProtocol({
    name: 'probe',
    description: 'Notes what each visit sees',
    delivery: 'multicast',
    params: z.strictObject({}),
    figureKinds: { receiver: { seen: 'count' } },
    sender(host) {
      const timer = host.timer(() => (host.sendData(1, 1000), timer.start(100 * MILLISECOND)));
      timer.start(0);
      return {};
    },
    receiver(host) {
      const own = { start: host.now / 1e9, lastTick: 0, gaps: 0, seen: 0 };
      endpoints.push(own);
      const timer = host.timer(() => ((own.lastTick = host.now / 1e9), timer.start(10 * MILLISECOND)));
      timer.start(0);
      host.join(1);
      return { onData: (_, lost) => ((own.gaps += lost), own.seen++), figures: () => ({ seen: own.seen }) };
    },
  });
  const { network, summary } = simulate(audience(1, { protocol: 'probe', ...CHURN }), { protocols: [probe] });
  const visits = visitsIn(network, 'viewer-1');
  expect(visits.length).toBeGreaterThan(2);
  expect(endpoints).toMatchObject(visits.map(([start]) => ({ start, gaps: 0, lastTick: expect.any(Number) })));
  for (const [index, [, stop]] of visits.entries()) expect(endpoints[index].lastTick).toBeCloseTo(stop, 1.5);
  expect(summary.receivers[0].figures.seen).toBe(summary.receivers[0].packets);
});

test('RLM comes back at the base layer, and coming and going is no change of level', () => {
  const params = {
    layers: ['32kbps', '32kbps'],
    minJoinTimer: '200ms',
    detectionTime: '200ms',
    detectionDeviation: '20ms',
  };
  const session = { protocol: 'rlm', params, churn: { stay: '20s', away: '5s' } };
  const { network, records, summary } = simulate(audience(1, session, {}, { duration: '200s' }));
  const visits = visitsIn(network, 'viewer-1');
  const [record] = records.nodes.flatMap(({ receivers }) => receivers);
  const starts = stepsOf(record).filter(({ event }) => event === 'start');
  expect(starts.map(({ time, context }) => [time / 1e9, context.level])).toEqual(visits.map(([start]) => [start, 1]));
  // Nothing is lost, so a visit rises once, if it lasts long enough.
  const { levelChanges, level } = summary.receivers[0];
  expect(level).toBe(2);
  expect(levelChanges).toBeGreaterThanOrEqual(visits.filter(([start, stop]) => stop - start > 5).length);
  expect(levelChanges).toBeLessThanOrEqual(visits.length);
});

test('each visit over TCP is a new connection, which fills the line', () => {
  const session = { protocol: 'tcp', churn: { stay: '20s', away: '5s' } };
  const { receivers } = simulate(audience(2, session, { bandwidth: '500kbps' }, { duration: '100s' })).summary;
  for (const { visits, throughput } of receivers) {
    expect(visits).toBeGreaterThan(1);
    expect(throughput).toBeGreaterThan(0.85 * 500e3);
    expect(throughput).toBeLessThanOrEqual(500e3);
  }
});

test('the bundled iptv scenario fits in 25 lines, and its first seconds meet its expectations', () => {
  expect(readFileSync(findScenario('iptv'), 'utf8').trim().split('\n').length).toBeLessThanOrEqual(25);
  const { receivers, expectations } = simulate('iptv', { set: ['duration=2s'] }).summary;
  expect(sum(receivers.map(({ activeTime }) => activeTime))).toBeCloseTo(2000 * 2, 3);
  expect(expectations).toMatchObject([{ holds: true }, { holds: true }]);
});
