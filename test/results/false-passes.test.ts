// Services that are dead or slow for some of their viewers, or some of the time. No check may pass them.
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineProtocol } from '../../core/protocol.ts';
import { PathCapacity } from '../../results/path-capacity.ts';
import { runWarnings } from '../../results/run-warnings.ts';
import { SpareBandwidth } from '../../results/spare-bandwidth.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { audience, channel, visitsIn } from '../support/audiences.ts';
import { scenarioFile } from '../support/cli.ts';
import { mean, simulate } from '../support/simulate.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const holding = ({ expectations }) => expectations.map(({ holds }) => holds);
const set = (at, link, settings) => ({ at, link, set: settings });

const line = (duration, sessions, rest = {}, link = {}) => ({
  duration,
  hosts: ['s', 'v'],
  links: [{ name: 'l', from: 's', to: 'v', bandwidth: '10Mbps', delay: '10ms', ...link }],
  sessions: sessions.map((session) => ({ sender: 's', receivers: ['v'], ...session })),
  ...rest,
});

const star = (duration, lines, session, rest = {}) => ({
  duration,
  routers: ['r'],
  hosts: ['s', ...Object.keys(lines)],
  links: [
    { from: 's', to: 'r', bandwidth: '100Mbps', delay: '5ms' },
    ...Object.entries(lines).map(([to, own]) => ({
      name: to,
      from: 'r',
      to,
      bandwidth: '10Mbps',
      delay: '5ms',
      ...own,
    })),
  ],
  sessions: [{ name: 'web', sender: 's', receivers: Object.keys(lines), ...session }],
  ...rest,
});

const bounds = (subject, ...conditions) => conditions.map(([figure, bound]) => ({ ...subject, figure, ...bound }));
const WEB = { session: 'web' };

test('a DASH service that is dead for 180 of 200 s fails every bound, and counts its failed starts', () => {
  const session = { protocol: 'dash', churn: { stay: '10s', away: '1s' }, params: { ladder: ['1Mbps'] } };
  const conditions = bounds(
    { receivers: 'v' },
    ['startupDelay', { max: '1s' }],
    ['stallSeconds', { max: '1s' }],
    ['meanBitrate', { min: '1Mbps' }],
    ['joinTime', { max: '1s' }],
    ['failedStarts', { max: 0 }],
  );
  const { summary, network } = simulate(
    line('200s', [session], { events: [set('20s', 'l', { up: false })], expect: conditions }),
  );
  expect(holding(summary)).toEqual(conditions.map(() => false));
  const visits = visitsIn(network, 'v');
  const failed = visits.filter(([start]) => start > 20).map(([start, stop]) => stop - start);
  const [{ figures }] = summary.receivers;
  expect(figures.failedStarts).toBe(failed.length);
  expect(figures.startupDelay).toBeGreaterThan(sum(failed) / visits.length);
  expect(figures.stallSeconds).toBeCloseTo(sum(failed), 6);
});

test('viewers who leave a sound service at once are no failed starts, and do not shorten the start-up', () => {
  const figuresWith = (churn) => {
    const session = { protocol: 'dash', churn, params: { ladder: ['1Mbps'] } };
    return simulate(line('20s', [session])).summary.receivers[0].figures;
  };
  const [steady, hasty] = [undefined, { stay: '400ms', away: '1s' }].map(figuresWith);
  expect(hasty).toMatchObject({ failedStarts: 0, stallSeconds: 0, meanBitrate: expect.closeTo(1e6) });
  expect(hasty.startupDelay).toBeCloseTo(steady.startupDelay, 3);
});

test('a transfer that hangs counts by its age', () => {
  const session = { name: 'web', protocol: 'tcp', params: { size: '50kB', gap: '1s', variant: 'cubic' } };
  const conditions = bounds(
    WEB,
    ['longestCompletionTime', { max: '1s' }],
    ['meanCompletionTime', { max: '1s' }],
    ['transferRate', { min: '1Mbps' }],
  );
  const { summary } = simulate(line('60s', [session], { events: [set('5s', 'l', { up: false })], expect: conditions }));
  expect(holding(summary)).toEqual([false, false, false]);
  expect(summary.sessions[0].figures.longestCompletionTime).toBeGreaterThan(45);
  expect(summary.sessions[0].figures.longestCompletionTime).toBeLessThanOrEqual(55.2);
});

test("each flow is judged, and a session's longest transfer is that of its slowest flow", () => {
  const longest = (more) => ({ ...WEB, figure: 'longestCompletionTime', max: '1s', ...more });
  const conditions = [longest({ over: 'max' }), longest(), longest({ over: 'min' }), longest({ receivers: 'good' })];
  const lines = { good: {}, fine: {}, slow: { bandwidth: '100kbps' } };
  const { summary } = simulate(
    star('60s', lines, { protocol: 'tcp', params: { size: '50kB' } }, { expect: conditions }),
  );
  // 50 kB and their headers take 4.17 s at 100 kb/s.
  const slow = expect.closeTo(4.2, 1);
  expect(summary.expectations).toMatchObject([
    { holds: false, value: slow, worst: { name: 'slow' }, counted: 3 },
    { holds: false, value: slow },
    { holds: true },
    { holds: true, counted: 1 },
  ]);
  expect(summary.sessions[0].figures).toMatchObject({ longestCompletionTime: slow, transfers: 3 });
});

test('a flow that never finishes a transfer fails the bounds, and stays in the figures of its session', () => {
  const conditions = bounds(
    WEB,
    ['longestCompletionTime', { max: '1s' }],
    ['meanCompletionTime', { max: '1s', over: 'mean' }],
    ['transfers', { min: 10, over: 'min' }],
  );
  const session = { protocol: 'tcp', params: { size: '50kB', gap: '1s' } };
  const { summary } = simulate(star('60s', { good: {}, dead: { up: false } }, session, { expect: conditions }));
  expect(summary.expectations).toMatchObject(conditions.map(() => ({ holds: false, worst: { name: 'dead' } })));
  expect(summary.sessions[0].figures.longestCompletionTime).toBeGreaterThan(59);
});

test("a visitor's longest transfer is the longest of any visit, and only its last can be unfinished", () => {
  const params = { size: '50kB', gap: '200ms', variant: 'cubic' };
  const session = { name: 'web', protocol: 'tcp', churn: { stay: '15s', away: '1s' }, params };
  const events = [set('50s', 'l', { up: false }), set('53s', 'l', { up: true })];
  const { summary, records } = simulate(line('100s', [session], { events }));
  const plotted = records.nodes[0].senders[0].plots.find(({ plot }) => plot === 'completionTime').values;
  expect(Math.max(...plotted)).toBeGreaterThan(2);
  expect(summary.sessions[0].figures.longestCompletionTime).toBe(Math.max(...plotted));
  expect([0, 1]).toContain(summary.sessions[0].figures.unfinishedTransfers);
});

test('those who never came neither dilute a mean nor spoil a ratio', () => {
  const conditions = [
    { session: 'a', figure: 'lost', over: 'mean', max: 150 },
    { session: 'a', figure: 'packets', min: 1 },
    { session: 'a', figure: 'throughput', relativeTo: { session: 'b' }, min: 0.5, max: 2 },
    { session: 'a', figure: 'visits', min: 1 },
  ];
  const zapping = [{ hosts: ['viewer'], sessions: ['a', 'b'], stay: '10h' }];
  const sessions = ['a', 'b'].map((name) => channel(name, '1Mbps'));
  const { summary } = simulate(
    audience(8, sessions, { loss: '10%' }, { duration: '20s', zapping, expect: conditions }),
  );
  const came = summary.receivers.filter(({ session, visits }) => session === 'a' && visits > 0);
  expect(came.length).toBeLessThan(8);
  expect(summary.expectations).toMatchObject([
    // A tenth of 2,500 packets.
    { holds: false, value: expect.closeTo(mean(came.map(({ lost }) => lost))), counted: came.length },
    { holds: true },
    { holds: true, value: expect.closeTo(1, 1) },
    { holds: false, counted: 8 },
  ]);
  expect(Math.abs(summary.expectations[0].value - 250)).toBeLessThan(40);
});

test.for([
  ['is down', { up: false }, { up: true }],
  ['loses everything', { loss: '100%' }, { loss: '0%' }],
])('a brief visit while the line %s is not excused', ([, before, after]) => {
  const conditions = bounds(WEB, ['lossRate', { max: '1%' }], ['joinTime', { max: '1s' }]);
  const session = { protocol: 'cbr', churn: { stay: '500ms', away: '10h' } };
  const rest = { events: [set('9s', 'dead', after)], expect: conditions };
  const { summary } = simulate(star('10s', { good: {}, dead: before }, session, rest));
  expect(summary.expectations).toMatchObject(
    conditions.map(() => ({ holds: false, worst: { name: 'dead' }, leftOut: 0 })),
  );
});

test('a run warns of one who joins during an outage, since it loses nothing', () => {
  const warningsWith = (link, up) =>
    runWarnings(
      simulate(star('10s', { good: {}, late: link }, { protocol: 'cbr' }, { events: [set('5s', 'late', { up })] })),
    );
  expect(warningsWith({ up: false }, true)).toMatchObject([
    { message: expect.stringMatching(/during an outage: "late".*lossRate/) },
  ]);
  expect(warningsWith({}, false)).toEqual([]);
});

test('a visit that never settles counts by its length', () => {
  const early = defineProtocol({
    name: 'early',
    description: 'Takes the best level after a second, but only in the first 30 s of the run',
    delivery: 'multicast',
    params: z.strictObject({}),
    levelRates: () => [1e3, 2e3],
    sender: () => ({}),
    receiver(host) {
      host.setLevel(1);
      if (host.now < 30e9) host.timer(() => host.setLevel(2)).start(1e9);
      return {};
    },
  });
  const source = audience(1, { protocol: 'early', churn: { stay: '20s', away: '2s' } }, {}, { duration: '200s' });
  const { summary, network } = simulate(source, { protocols: [early] });
  const waits = visitsIn(network, 'viewer-1').map(([start, stop]) => (start < 30 ? 1 : Math.max(1, stop - start)));
  expect(summary.receivers[0].convergenceTime).toBeCloseTo(mean(waits), 6);
  expect(mean(waits)).toBeGreaterThan(5);
});

test('a trace counts by what was played, in the capacity and in the best level', () => {
  const trace = scenarioFile('time_s,rate_kbps\n0,10000\n60,100\n600,100\n', 'rates.csv');
  const sessions = [{ protocol: 'cbr', params: { rate: '600kbps' } }, { protocol: 'rlm' }];
  const conditions = [{ session: 'cbr', figure: 'throughput', relativeTo: 'pathCapacity', min: '80%' }];
  const { summary } = simulate(line('60s', sessions, { expect: conditions }, { bandwidth: undefined, trace }));
  expect(summary.receivers).toMatchObject([{ pathCapacity: 10e6 }, { pathCapacity: 10e6, bestLevel: 6 }]);
  expect(summary.expectations).toMatchObject([{ holds: false, value: expect.closeTo(0.06, 3) }]);
});

test('the best level follows a lasting change of the path, and not one in its last moment', () => {
  const [early, late] = ['30s', '99s'].map(
    (at) =>
      simulate(line('100s', [{ protocol: 'rlm' }], { events: [set(at, 'l', { bandwidth: '100kbps' })] })).summary
        .receivers[0],
  );
  expect(early).toMatchObject({ pathCapacity: expect.closeTo(0.3 * 10e6 + 0.7 * 100e3), bestLevel: 2 });
  expect(late.bestLevel).toBe(6);
});

test('a cell that copies multicast to each station is shared only among those present', () => {
  const { receivers } = simulate({
    duration: '60s',
    warmup: '30s',
    routers: ['ap'],
    hosts: ['s', { name: 'v', count: 40 }],
    links: [{ from: 's', to: 'ap', bandwidth: '100Mbps', delay: '5ms' }],
    cells: [{ accessPoint: 'ap', multicast: 'unicast', stations: ['v'] }],
    sessions: [
      {
        protocol: 'cbr',
        sender: 's',
        receivers: ['v'],
        churn: { stay: '3s', away: '27s' },
        params: { rate: '1.5Mbps' },
      },
    ],
  }).summary;
  const came = receivers.filter(({ visits }) => visits > 0);
  // Alone a station gets 24.9 Mb/s, and the others present are Poisson with a mean of 3.9.
  const expected = (24.9e6 * (1 - Math.exp(-3.9))) / 3.9;
  expect(mean(came.map(({ pathCapacity }) => pathCapacity)) / expected).toBeCloseTo(1, 0.3);
  for (const { throughput, pathCapacity } of came) expect(throughput).toBeLessThan(pathCapacity);
});

test.for([
  ['whose viewer has left', { churn: { stay: '100ms', away: '10h' } }],
  ['that has stopped', { stop: '5s' }],
])('a constant stream %s leaves the whole path to the probes', ([, presence]) => {
  const sessions = [{ protocol: 'layered-fec' }, { protocol: 'cbr', params: { rate: '1.8Mbps' }, ...presence }];
  const { receivers } = simulate(
    line('100s', sessions, { warmup: '10s' }, { bandwidth: '2Mbps', delay: '20ms' }),
  ).summary;
  expect(receivers[0].figures.probes).toBeGreaterThan(10);
  expect(receivers[0].figures).toMatchObject({ wronglyPassed: 0, probeError: 0 });
});

test('`over` on a figure that a session has once gets a warning', () => {
  const source = line('1s', [{ protocol: 'cbr' }], {
    expect: [{ session: 'cbr', figure: 'sendingRate', over: 'min', min: 0 }],
  });
  expect(loadScenario(source).warnings).toMatchObject([{ message: expect.stringMatching(/over.*no effect/) }]);
});

test.for([
  ['2ms', true],
  ['7ms', true],
  ['1s', false],
])('of an outage from %s, the run warns if it holds up a join that takes 10 ms', ([at, warns]) => {
  const events = [{ at, for: '3s', link: { from: 's', to: 'r' }, set: { up: false } }];
  const results = simulate(star('5s', { a: {}, b: {} }, { protocol: 'cbr', params: { rate: '80kbps' } }, { events }));
  expect(results.summary.receivers[0].lost === 0).toBe(warns);
  expect(runWarnings(results).some(({ message }) => message.includes('joined during an outage'))).toBe(warns);
});

test('an outage that ends in the last tenth is no lasting change of the path', () => {
  const events = [{ at: '89s', for: '8s', link: 'l', set: { up: false } }];
  const { receivers } = simulate(line('100s', [{ protocol: 'rlm' }], { events }, { bandwidth: '600kbps' })).summary;
  // Four layers take 480 kb/s.
  expect(receivers).toMatchObject([{ pathCapacity: expect.closeTo(552e3), bestLevel: 4 }]);
});

test.for([
  ['all of it', {}, {}, [100e3, 100e3]],
  ['none until its join has passed an outage', {}, { up: false }, [1e6, 100e3]],
  ['what an earlier link has not lost', { loss: '50%' }, {}, [550e3, 550e3]],
  ['what an earlier link has repaired too', { loss: { rate: '50%', retries: 1 } }, {}, [325e3, 325e3]],
])("of a constant stream, a path's spare bandwidth deducts %s", ([, feed, last, spare]) => {
  const link = (from, to, more) => ({ name: to, from, to, bandwidth: '10Mbps', delay: '1ms', ...more });
  const { network } = loadScenario({
    duration: '10s',
    routers: ['q', 'r'],
    hosts: ['s', 'x', 'v', { name: 'w', count: 2 }],
    links: [
      link('s', 'q'),
      link('x', 'q', { name: 'feed', ...feed }),
      link('q', 'r', { bandwidth: '1Mbps' }),
      link('r', 'v'),
      link('r', 'w', last),
    ],
    sessions: [
      { protocol: 'rlm', sender: 's', receivers: ['v'] },
      { protocol: 'cbr', sender: 'x', receivers: ['w'], params: { rate: '900kbps' } },
    ],
    events: [set('5s', 'w', { up: true })],
  });
  const [flow] = network.flows;
  const truth = new SpareBandwidth(network, new PathCapacity(network, network.duration));
  expect([2e9, 8e9].map((time) => truth.at(flow, [...flow.receivers.keys()][0], time))).toEqual(spare);
});
