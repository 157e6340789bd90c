import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scenarioOf } from '../../experiments/score/plan-trial.ts';
import { CORE_TRIALS } from '../../experiments/score/trials.ts';
import { Ladder, nextPhase } from '../../protocols/strata/ladder.ts';
import { strataParams } from '../../protocols/strata/params.ts';
import { overBottleneck } from '../support/bottleneck.ts';
import { linkOf, simulate } from '../support/simulate.ts';

const run = (rest, params) => simulate(overBottleneck({ protocol: 'strata', params }, rest)).summary;

describe('the timetable', () => {
  const ladder = new Ladder(strataParams.parse({}));

  test('has steps of a tenth, or of a quarter of the base layer, from minRate to maxRate', () => {
    expect(ladder.rates.slice(0, 8)).toEqual([64e3, 80e3, 96e3, 112e3, 128e3, 144e3, 160e3, 176e3]);
    expect(ladder.rates.at(-1)).toBe(10e6);
    expect(ladder.rates.length).toBe(7 + Math.ceil(Math.log(10e6 / 160e3) / Math.log(1.1)));
  });

  // The three-gap theorem. For the golden ratio the gaps are neighbours among the Fibonacci numbers.
  test("gives each level its rate, with at most three lengths of gap, and tells a receiver's own slots", () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: ladder.top }), fc.nat(2 ** 32 - 1), (level, first) => {
        const slots = 20_000;
        const own = [];
        for (let slot = 0, phase = nextPhase(first); slot < slots; slot++, phase = nextPhase(phase)) {
          if (ladder.layerAt(phase) <= level) own.push({ slot, layer: ladder.layerAt(phase) });
        }
        const pairs = own.filter(({ layer }) => layer === 1).length;
        const rate = ((own.length + pairs) * 8000) / ((slots * ladder.slot) / 1e9);
        expect(Math.abs(rate / ladder.rateOf(level) - 1)).toBeLessThan(0.04);
        expect(new Set(own.slice(1).map(({ slot }, index) => slot - own[index].slot)).size).toBeLessThanOrEqual(3);
        expect(ladder.countAfter(first, slots, level)).toBe(own.length - pairs);
      }),
      { numRuns: 20 },
    );
  });
});

test('measures the narrowest link and the round trip', () => {
  const [{ figures, finalLevel, bestLevel }] = run({ duration: '40s', warmup: '20s' }).receivers;
  expect(figures.capacity / 2e6).toBeCloseTo(1, 3);
  // Three links there and back, and a few packets' time at most.
  expect(figures.roundTrip).toBeGreaterThan(0.046);
  expect(figures.roundTrip).toBeLessThan(0.056);
  expect(finalLevel).toBe(bestLevel);
});

test('finds what constant traffic leaves, without loss', () => {
  const [{ throughput, lossRate }] = run({ jam: '1.2Mbps' }).receivers;
  expect(throughput).toBeGreaterThan(0.8 * 800e3);
  expect(lossRate).toBe(0);
});

test('heeds marks that come before any queue shows', () => {
  const queue = { type: 'codel', ecn: true, ceThreshold: '2ms' };
  const summary = run({ neck: { bandwidth: '1Mbps', queue }, jam: '500kbps' });
  const plain = run({ neck: { bandwidth: '1Mbps', queue: 'codel' }, jam: '500kbps' });
  expect(linkOf(summary, 'near', 'far').marked).toBeGreaterThan(0);
  expect(summary.receivers[0].throughput).toBeLessThan(plain.receivers[0].throughput);
});

test('fills the path again when TCP has gone, and after the route has grown longer', () => {
  const source = overBottleneck({ protocol: 'strata' }, { duration: '200s', warmup: '170s' });
  source.sessions.push({ protocol: 'tcp', sender: 'other', receivers: ['sink'], start: '20s', stop: '60s' });
  const events = [{ at: '90s', link: 'neck', set: { delay: '80ms' } }];
  expect(simulate({ ...source, events }).summary.receivers[0].throughput).toBeGreaterThan(0.85 * 2e6);
});

test.each([{ minRate: '500kbps', maxRate: '500kbps' }, { packetSize: 200, maxRate: '1Mbps' }, { minRate: '8kbps' }])(
  '%j gets what the parameters and the path allow',
  (params) => {
    const most = Math.min(2e6, strataParams.parse(params).maxRate);
    expect(run({}, params).receivers[0].throughput / most).toBeGreaterThan(0.85);
  },
);

// The crowd's trial is in the score command's test.
describe.each(CORE_TRIALS.filter(({ name }) => name !== 'crowd'))('the trial $name', (trial) => {
  test.each([101, 102])('is met on the network of seed %i', (seed) => {
    const { expectations } = simulate(scenarioOf(trial, seed, 'strata')).summary;
    expect(expectations.length).toBeGreaterThanOrEqual(trial.measures.length);
    expect(expectations.filter(({ holds }) => !holds)).toEqual([]);
  });
});
