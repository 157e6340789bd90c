import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { audience, channel } from '../support/audiences.ts';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { simulate } from '../support/simulate.ts';
import { readCsv } from '../support/tables.ts';

const SECOND_LINE = { from: 'edge', to: 'viewer-2' };
const diesAt = (at) => ({ events: [{ at, link: SECOND_LINE, set: { up: false } }] });
const gated = (conditions, rest = {}, session = {}) =>
  audience(3, channel('news', '800kbps', session), {}, { duration: '10s', expect: conditions, ...rest });
const verdicts = (...given) => simulate(gated(...given)).summary.expectations;
const LOSS_GATE = { receivers: 'viewer', figure: 'lossRate', max: '2%' };

test('run exits with 3 when a link dies, names the viewer, and still writes its results', async () => {
  const cwd = scratchFolder();
  const [sound, broken] = await Promise.all(
    [{}, diesAt('6s')].map((rest, out) =>
      layercast(['run', scenarioFile(gated([LOSS_GATE], rest)), '--out', `${out}`], { cwd }),
    ),
  );
  expect(sound).toMatchObject({ status: 0, stdout: expect.stringMatching(/holds +lossRate of viewer at most 2% +0%/) });
  expect(broken.status).toBe(3);
  // The last 4 s of 10 are lost.
  expect(broken.stdout).toMatch(/FAILS +lossRate of viewer at most 2% +40(\.\d)?% +viewer-2 \(1 of 3 outside\)/);
  expect(readCsv(cwd, '1/receivers.csv').length).toBeGreaterThan(0);
});

test('sweep exits with 3 when the link dies in one case, and again when it is resumed', async () => {
  const cwd = scratchFolder();
  const args = ['sweep', scenarioFile(gated([LOSS_GATE], diesAt('6s'))), '--vary', 'events.0.set.up=true,false'];
  for (const pass of ['first', 'resumed']) {
    const { status, stdout } = await layercast([...args, '--jobs', '1', '--out', 'out'], { cwd });
    expect(status, pass).toBe(3);
    expect(stdout).toMatch(/FAILS in 1 of 2 .* run 2 .*viewer-2/);
  }
  expect(readCsv(join(cwd, 'out/expectations.csv'))).toMatchObject([
    { holds: 'true', value: '0' },
    { holds: 'false', worst: 'viewer-2' },
  ]);
});

test('receivers, sessions and links are judged one by one or together, in their own units', () => {
  // The lines take 10, 20 and 60 ms. The feed and sending add 6.08 ms.
  const events = ['20ms', '60ms'].map((delay, index) => ({
    at: '0s',
    link: { from: 'edge', to: `viewer-${index + 2}` },
    set: { delay },
  }));
  const delay = (over) => ({ session: 'news', figure: 'delay.max', over, max: '40ms' });
  const near = (value) => expect.closeTo(value, 3);
  const conditions = [
    ...['each', 'mean', 'min', 'max', 'p95'].map(delay),
    { receivers: ['viewer-1', 'viewer-2'], figure: 'meanDelay', min: '20ms', max: '30ms' },
    { session: 'news', figure: 'sendingRate', min: '800kbps' },
    { link: 'line', figure: 'utilization', min: '80%' },
  ];
  expect(verdicts(conditions, { events, warmup: '1s' })).toMatchObject([
    { holds: false, value: near(0.066), worst: { name: 'viewer-3' }, counted: 3, outside: 1, max: 0.04, unit: 's' },
    { holds: true, value: near(0.036) },
    { holds: true, value: near(0.016) },
    { holds: false, value: near(0.066) },
    { holds: false, value: near(0.066) },
    { holds: false, value: near(0.016), worst: { name: 'viewer-1' }, counted: 2 },
    { holds: true, value: 800e3, worst: { name: 'news' } },
    { holds: false, value: near(0.1), counted: 3, outside: 3 },
  ]);
});

test.for([
  ['stays', {}, {}],
  ['churns', { churn: { stay: '5s', away: '1s' } }, {}],
  ['makes many short visits', { churn: { stay: '300ms', away: '300ms' } }, {}],
  ['is there for under a second', { churn: { stay: '1h', away: '1s' } }, { duration: '900ms' }],
])('a viewer that %s behind a dead link has no loss rate, which fails however it is judged', ([, session, rest]) => {
  const conditions = ['each', 'mean', 'min', 'max', 'p95'].map((over) => ({ ...LOSS_GATE, over }));
  expect(verdicts(conditions, { ...diesAt('0s'), ...rest }, session)).toMatchObject(
    conditions.map(() => ({ holds: false, value: null, worst: { name: 'viewer-2', value: null }, leftOut: 0 })),
  );
});

test('a figure that the protocol does not have fails', () => {
  expect(verdicts([{ session: 'news', figure: 'level', max: 9 }])).toMatchObject([{ holds: false, value: null }]);
});

test('a visitor that left before a packet could come is left out and counted, but a gate on none but those fails', () => {
  const source = (stay) =>
    audience(
      200,
      channel('news', '80kbps', { churn: { stay, away: '1h' } }),
      {},
      { duration: '5s', expect: [LOSS_GATE] },
    );
  const { receivers, expectations } = simulate(source('500ms')).summary;
  const unserved = receivers.filter(({ packets }) => packets === 0).length;
  expect(unserved).toBeGreaterThan(0);
  expect(expectations).toMatchObject([{ holds: true, leftOut: unserved, counted: 200 - unserved }]);
  expect(simulate(source('1ms')).summary.expectations).toMatchObject([{ holds: false, value: null, counted: 0 }]);
});

test.for([
  [{ figure: 'lossrat' }, /expect.0.figure.*did you mean "lossRate"/],
  [{ figure: 'delay' }, /use one of delay.p50, delay.p95/],
  [{ figure: 'utilization' }, /unknown figure "utilization"/],
  [{ figure: 'figures.stalls' }, /unknown figure/],
  [{ figure: 'psnr' }, /only with real video/],
  [{ figure: 'meanDelay' }, /expect.0.max/],
  [{ max: undefined }, /add min or max/],
  [{ min: '5%' }, /swap them/],
  [{ receivers: 'veiwer' }, /did you mean "viewer"/],
  [{ receivers: 'studio' }, /does not receive any session/],
  [{ link: 'line' }, /name one/],
])('the condition with %j is refused before the run', ([change, message]) => {
  const file = scenarioFile(gated([{ ...LOSS_GATE, ...change }]));
  expect(() => loadScenario(file)).toThrow(message);
  expect(() => loadScenario(file)).toThrow(/scenario\.yaml:\d+/);
});

test("a figure can be relative to another of its row, or to another session's", () => {
  const ends = { sender: 'studio', receivers: ['viewer'] };
  const sessions = [channel('news', '800kbps', ends), channel('sport', '200kbps', ends)];
  const relative = (relativeTo, bounds) => ({ session: 'news', figure: 'throughput', relativeTo, ...bounds });
  const source = gated([
    relative('pathCapacity', { min: '1%' }),
    relative({ session: 'sport' }, { min: 0.5, max: '200%' }),
  ]);
  const { expectations, receivers } = simulate({ ...source, sessions }).summary;
  expect(expectations).toMatchObject([
    { holds: true, unit: 'fraction', min: 0.01, value: expect.closeTo(800e3 / receivers[0].pathCapacity, 2) },
    { holds: false, max: 2, value: expect.closeTo(4, 1) },
  ]);
});

test('a ratio to nothing fails', () => {
  const [verdict] = verdicts([{ session: 'news', figure: 'packets', relativeTo: 'lost', min: 1 }]);
  expect(verdict).toMatchObject({ holds: false, value: null });
});

test.each([
  [{ session: 'news', figure: 'throughput', relativeTo: 'pathCapcity' }, /relativeTo: unknown figure.*"pathCapacity"/],
  [{ session: 'news', figure: 'throughput', relativeTo: 'meanDelay' }, /not of the same kind and unit/],
  [{ session: 'news', figure: 'throughput', relativeTo: { session: 'new' } }, /unknown session "new"/],
  [{ link: 0, figure: 'utilization', relativeTo: { session: 'news' } }, /divides only a receiver's figure/],
])('%j is refused', (condition, message) => {
  expect(() => loadScenario(gated([{ ...condition, min: 1 }]))).toThrow(message);
});

const numbersIn = (row, prefix = '') =>
  Object.entries(row ?? {}).flatMap(([key, value]) => {
    if (typeof value === 'number' || value === null) return prefix + key;
    return typeof value === 'object' && !Array.isArray(value) ? numbersIn(value, `${prefix}${key}.`) : [];
  });

// The gateway needs an outside program.
test.for(BUILT_IN_PROTOCOLS.filter(({ name }) => name !== 'udp'))(
  '$name declares the figures that it gives, and expect knows every other number of its summary',
  ({ name, figureKinds }) => {
    const variants = { cbr: [{ rate: '80kbps' }], tcp: [{}, { size: 20_000, gap: '1s' }] }[name] ?? [{}];
    const line = { bandwidth: '600kbps', loss: { rate: '1%' }, queue: { type: 'red', limit: 20, ecn: true } };
    const summaries = variants.map(
      (params) => simulate(audience(2, { protocol: name, params }, line, { duration: '40s' })).summary,
    );
    const found = (list) => [
      ...new Set(summaries.flatMap((summary) => summary[list].flatMap((row) => numbersIn(row)))),
    ];
    for (const [list, kinds] of [['receivers', figureKinds.receiver], ['sessions', figureKinds.session], ['links']]) {
      const declared = Object.keys(kinds ?? {}).map((figure) => `figures.${figure}`);
      expect(
        found(list)
          .filter((figure) => !SUMMARY_FIGURES[list].some(({ name }) => name === figure))
          .sort(),
        list,
      ).toEqual(declared.sort());
    }
  },
);
