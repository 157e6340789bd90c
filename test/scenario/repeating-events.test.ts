import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { phaseAt } from '../../core/network.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { scenarioFile, scratchFolder } from '../support/cli.ts';
import { oneLink, outage } from '../support/networks.ts';
import { linkOf, simulate } from '../support/simulate.ts';

const SECOND = 1e9;
const withEvents = (events, link = {}) => oneLink({ name: 'radio', ...link }, {}, { duration: '120s', events });
const cut = { link: 'radio', set: { up: false } };
const timeline = (phases, key) => phases.map((phase) => [phase.start / SECOND, phase[key]]);

test('a repeating outage is the same run as its events written out', () => {
  const repeating = simulate(withEvents([{ at: '10s', for: '100ms', every: '15s', until: '100s', ...cut }]));
  const starts = [10, 25, 40, 55, 70, 85];
  const written = simulate(withEvents(starts.flatMap((at) => outage('radio', `${at}s`, `${at}.1s`))));
  expect(repeating.summary.digest).toBe(written.summary.digest);
  expect(repeating.summary.receivers[0].lostTo.down).toBeGreaterThan(6 * 12);
  expect(repeating.network.events).toEqual(
    starts.map((at) => ({ at: at * SECOND, description: 'radio: down for 100ms' })),
  );
});

test('many repeats are described once', () => {
  expect(loadScenario(withEvents([{ at: '0s', for: '1ms', every: '100ms', ...cut }])).network.events).toEqual([
    { at: 0, description: 'radio: down for 1ms, every 100ms (1,200 times)', nextAt: 120e9 },
  ]);
});

test('at every moment, each link of a group has the value of the latest event that is still in force', () => {
  const seconds = (max) => fc.integer({ min: 1, max });
  const event = fc.record(
    {
      at: fc.nat(19),
      for: seconds(12),
      every: seconds(8),
      span: seconds(20),
      viewer: seconds(3),
      key: fc.constantFrom('delay', 'jitter'),
    },
    { requiredKeys: ['at', 'key'] },
  );
  const inSeconds = (times) =>
    Object.fromEntries(Object.entries(times).flatMap(([key, value]) => (value >= 0 ? [[key, `${value}s`]] : [])));
  fc.assert(
    fc.property(fc.array(event, { minLength: 1, maxLength: 6 }), (events) => {
      const { network } = loadScenario({
        duration: '20s',
        hosts: ['a', { name: 'b', count: 3 }],
        links: [{ from: 'a', to: 'b', bandwidth: '1Mbps', delay: '50ms', jitter: '50ms' }],
        sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['b'] }],
        events: events.map((one, index) => ({
          ...inSeconds({ at: one.at, for: one.for, every: one.every, until: one.at + one.span }),
          link: { from: 'a', to: one.viewer ? `b-${one.viewer}` : 'b' },
          set: { [one.key]: `${index + 1}ms` },
        })),
      });
      for (const link of network.links) {
        for (let now = 0; now < 20; now++) {
          const expected = { delay: 50e6, jitter: 50e6 };
          for (let start = 0; start <= now; start++) {
            for (const [index, { at, every = 99, span = 99, for: length = 99, viewer, key }] of events.entries()) {
              const starts = start >= at && start < at + span && (start - at) % every === 0;
              const isNamed = viewer === undefined || viewer === (link.id >> 1) + 1;
              if (starts && isNamed && now < start + length) expected[key] = (index + 1) * 1e6;
            }
          }
          expect(phaseAt(link, now * SECOND)).toMatchObject(expected);
        }
      }
    }),
  );
});

test('each direction gets its own old values back', () => {
  const events = [{ at: '5s', for: '2s', link: 'radio', set: { bandwidth: '1Mbps' } }];
  const { links } = loadScenario(withEvents(events, { reverse: { bandwidth: '2Mbps' } })).network;
  expect(links.map(({ phases }) => phases.map(({ bandwidth }) => bandwidth / 1e6))).toEqual([
    [10, 1, 10],
    [2, 1, 2],
  ]);
});

test("a trace comes back after a fixed rate, on the run's clock", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'rates.csv'), 'time_s,rate_Mbps\n0,1\n5,3\n');
  const events = [{ at: '2s', for: '4s', link: 0, set: { bandwidth: '500kbps' } }];
  const scenario = oneLink({ bandwidth: undefined, trace: 'rates.csv' }, { rate: '5Mbps' }, { events });
  const file = scenarioFile(JSON.stringify(scenario), 'net.yaml', folder);
  expect(loadScenario(file).warnings).toEqual([]);
  expect(simulate(file).summary.receivers[0].throughput / ((2 * 1e6 + 4 * 0.5e6 + 4 * 3e6) / 10)).toBeCloseTo(1, 1);
});

const inCell = (events) => ({
  duration: '10s',
  routers: ['ap'],
  hosts: ['a', { name: 'b', count: 2 }],
  links: [{ from: 'a', to: 'ap', bandwidth: '10Mbps', delay: '1ms' }],
  cells: [{ accessPoint: 'ap', stations: ['b'] }],
  sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['b'] }],
  events,
});

test("a cell's broadcast rate and a station's outage come and go", () => {
  const { network, summary } = simulate(
    inCell([
      { at: '1s', for: '1s', every: '5s', link: 'ap', set: { multicastRate: '24Mbps' } },
      { at: '1s', for: '1s', every: '2s', link: { from: 'ap', to: 'b-2' }, set: { up: false } },
    ]),
  );
  expect(timeline(network.cells[0].phases, 'bandwidth').join(' ')).toBe(
    '0,6000000 1,24000000 2,6000000 6,24000000 7,6000000',
  );
  expect(summary.receivers[0].lossRate).toBe(0);
  expect(summary.receivers[1].lossRate).toBeCloseTo(0.5, 2);
  expect(linkOf(summary, 'ap', 'b-2').downDrops).toBe(summary.receivers[1].lost);
});

test.each([{ reorder: { rate: '1%', by: '1ms' } }, { duplicate: '1%' }])('a cell refuses %j', (set) => {
  expect(() => loadScenario(inCell([{ at: '1s', link: 'ap', set }]))).toThrow(/on a link that leads to/);
});

test.each([
  [{ at: '10s', every: '1s', until: '5s' }, /events.0.until: is not after the event's first time, 10s/],
  [{ at: '10s', for: '0s' }, /events.0.for: must be above zero/],
  [{ at: '0s', for: '1ns', every: '2ns' }, /events.0.every: this passes the limit of 100,000 repeats/],
])('%j is refused', (times, message) => {
  expect(() => loadScenario(withEvents([{ ...times, ...cut }]))).toThrow(message);
});

test('repeats count towards the limit on changes to links', () => {
  const scenario = {
    ...withEvents([{ at: '0s', for: '1ms', every: '100ms', ...cut }]),
    hosts: ['a', { name: 'b', count: 1000 }],
  };
  expect(() => loadScenario(scenario)).toThrow(/events.0: this passes the limit of 2,000,000 changes.*fewer repeats/);
});

test.each([
  [{ at: '10s', until: '15s' }, /until: has no effect without every; .*for: 5s/],
  [{ at: '10s', every: '15s' }, /every: has no effect, since nothing puts the old values back/],
  [{ at: '10s', for: '1s', every: '200s' }, /every: has no effect, since the run ends before the first repeat/],
  [{ at: '10s', for: '1s', every: '20s', until: '30s' }, /every: has no effect, since until comes before/],
  [{ at: '10s', for: '1s', every: '20s', until: '200s' }, /until: has no effect, since the run ends first/],
  [{ at: '10s', for: '200s' }, /for: has no effect within the duration/],
  [{ at: '10s', for: '5s', every: '5s' }, /for: is not shorter than every/],
  [{ at: '10s', for: '5s', every: '10s', set: { up: true } }, /set: changes nothing/],
])('%j gets one warning', (event, message) => {
  const { warnings } = loadScenario(withEvents([{ ...cut, ...event }]));
  expect(warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test.for([
  [[{ at: '10s', for: '100ms', every: '15s', until: '100s', ...cut }]],
  [outage('radio', '10s', '11s').map((event) => ({ ...event, every: '10s' }))],
  [['10s', '12s'].map((at) => ({ at, for: '5s', ...cut }))],
  [[{ at: '10s', every: '10s', link: 'radio', set: { loss: { type: 'list', packets: [1] } } }]],
])('%j gets none, nor does its stored form', ([events]) => {
  const { warnings, bundle, network } = loadScenario(withEvents(events));
  const stored = loadScenario(bundle.resolved);
  expect([...warnings, ...stored.warnings]).toEqual([]);
  expect(stored.network.links).toEqual(network.links);
});
