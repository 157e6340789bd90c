// One member's line is dead throughout. However loose a bound on each member's quality is, it must fail for that one.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeFigures } from '../../core/descriptor.ts';
import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { REPEATABLE_PROTOCOLS } from '../support/random-scenario.ts';
import { simulate } from '../support/simulate.ts';

const LOOSEST = {
  lower: { s: '1d', bps: '1Tbps', fraction: '99.9%', '': 1e12 },
  higher: { s: '1ns', bps: '1bps', fraction: '0.1%', '': 1e-6 },
};
const looseBound = ({ name, unit, better = 'lower' }) => ({
  figure: name,
  [better === 'lower' ? 'max' : 'min']: LOOSEST[better][unit],
});

function qualityOf({ figureKinds, delivery }) {
  const own = [figureKinds.receiver, delivery === 'unicast' ? figureKinds.session : {}].flatMap((kinds) =>
    describeFigures(kinds).map((one) => ({ ...one, name: `figures.${one.name}` })),
  );
  return [...SUMMARY_FIGURES.receivers.filter(({ name, better }) => better && !/^(psnr|video)/.test(name)), ...own];
}

const setting = fc.record({
  seed: fc.integer({ min: 1, max: 1000 }),
  death: fc.constantFrom('down', 'lossy', 'station', 'in the warm-up'),
  churn: fc.constantFrom(undefined, { stay: '3s', away: '1s' }, { stay: '200ms', away: '300ms' }),
  over: fc.constantFrom('each', 'worst'),
});

function scenarioOf(protocol, { seed, death, churn, over }) {
  const line = (to, more) => ({ name: to, from: 'edge', to, bandwidth: '1Mbps', delay: '10ms', ...more });
  const dead = { down: { up: false }, lossy: { loss: '100%' }, 'in the warm-up': {} }[death];
  const diesAt = { station: '0s', 'in the warm-up': '1s' }[death];
  const conditions = qualityOf(protocol).map((one) => ({
    session: 'show',
    ...looseBound(one),
    over: over === 'each' ? over : one.better === 'higher' ? 'min' : 'max',
  }));
  return {
    seed,
    duration: '8s',
    warmup: '2s',
    routers: ['edge'],
    hosts: ['studio', 'good', 'dead'],
    links: [line('studio', { bandwidth: '10Mbps' }), line('good'), ...(dead ? [line('dead', dead)] : [])],
    ...(!dead && { cells: [{ accessPoint: 'edge', stations: ['dead'] }] }),
    events: diesAt ? [{ at: diesAt, link: { from: 'edge', to: 'dead' }, set: { up: false } }] : [],
    sessions: [
      {
        name: 'show',
        protocol: protocol.name,
        sender: 'studio',
        receivers: ['good', 'dead'],
        churn,
        params: protocol.name === 'tcp' ? { size: '5kB', gap: '100ms' } : {},
      },
    ],
    expect: conditions,
  };
}

test.for(BUILT_IN_PROTOCOLS.filter(({ name }) => REPEATABLE_PROTOCOLS.includes(name)))(
  'under $name no bound on quality holds',
  (protocol) => {
    const property = fc.property(setting, (drawn) => {
      const { expectations, receivers } = simulate(scenarioOf(protocol, drawn)).summary;
      fc.pre(receivers[1].visits > 0);
      expect(expectations.length).toBeGreaterThan(20);
      expect(expectations.filter(({ holds }) => holds).map(({ figure }) => figure)).toEqual([]);
    });
    fc.assert(property, { numRuns: 12 });
  },
);

test('those bounds hold on sound lines, wherever there is a figure', () => {
  const protocol = BUILT_IN_PROTOCOLS.find(({ name }) => name === 'dash');
  const source = { ...scenarioOf(protocol, { seed: 1, death: 'in the warm-up', over: 'each' }), events: [] };
  const { expectations } = simulate(source).summary;
  expect(expectations.filter(({ holds, value }) => !holds && value !== null)).toEqual([]);
  expect(expectations.filter(({ holds }) => holds).length).toBeGreaterThan(25);
});

test('a bound can still ask for a dead line', () => {
  const source = scenarioOf(
    BUILT_IN_PROTOCOLS.find(({ name }) => name === 'cbr'),
    { seed: 1, death: 'down' },
  );
  const conditions = [
    { receivers: 'dead', figure: 'throughput', max: 0 },
    { receivers: 'dead', figure: 'longestGap', min: '6s' },
    { receivers: 'dead', figure: 'longestGap', min: '5s', max: '7s' },
    { receivers: 'dead', figure: 'longestGap', min: 0, max: '7s' },
  ];
  expect(simulate({ ...source, expect: conditions }).summary.expectations).toMatchObject([
    { holds: true },
    { holds: true },
    { holds: true },
    { holds: false },
  ]);
});
