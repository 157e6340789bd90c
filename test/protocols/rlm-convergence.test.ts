import { expect, test } from 'vitest';
import { behindBottlenecks, outage } from '../support/networks.ts';
import { mean, seeds, simulate } from '../support/simulate.ts';

// The paper's layers add up to 32, 96, 224, 480, 992 and 2016 kb/s.

test('one receiver behind 1.5 Mb/s settles at level 5 in about 50 s, as ns-2’s does, with under 1% loss', () => {
  const receivers = seeds(10).map((seed) => simulate(behindBottlenecks(['1.5Mbps'], 1), { seed }).summary.receivers[0]);
  for (const receiver of receivers) {
    expect(receiver).toMatchObject({ level: 5, finalLevel: 5, bestLevel: 5 });
    expect(receiver.worstLoss[100]).toBeLessThan(0.01);
    expect(receiver.worstLoss[1]).toBeGreaterThan(receiver.worstLoss[10]);
  }
  const convergence = mean(receivers.map(({ convergenceTime }) => convergenceTime));
  expect(convergence).toBeGreaterThan(40);
  expect(convergence).toBeLessThan(60);
});

test('100 receivers all settle at level 5, count each other, and keep to the control rate', () => {
  const { receivers, sessions } = simulate(behindBottlenecks(['1.5Mbps'], 100)).summary;
  expect(new Set(receivers.flatMap(({ level, finalLevel }) => [level, finalLevel]))).toEqual(new Set([5]));
  expect(new Set(receivers.map(({ figures }) => figures.estimatedSessionSize))).toEqual(new Set([100]));
  expect(sessions[0].controlRate).toBeLessThan(1.2 * 1600);
});

test('a session larger than the sample is still counted to within 10%', () => {
  const scenario = behindBottlenecks(['1.5Mbps'], 400, { params: { layers: ['8kbps'], controlBandwidth: '16kbps' } });
  const { receivers } = simulate({ ...scenario, duration: '60s' }).summary;
  expect(Math.abs(mean(receivers.map(({ figures }) => figures.estimatedSessionSize)) - 400)).toBeLessThan(40);
});

test.for(seeds(3))(
  "behind 300 kb/s, 600 kb/s and 1.5 Mb/s receivers settle at 3, 4 and 5, as ns-2's do (seed %i)",
  (seed) => {
    const { receivers } = simulate(behindBottlenecks(['300kbps', '600kbps', '1.5Mbps'], 2), { seed }).summary;
    expect(receivers.map(({ level }) => level)).toEqual([3, 3, 4, 4, 5, 5]);
    expect(receivers.map(({ bestLevel }) => bestLevel)).toEqual([3, 3, 4, 4, 5, 5]);
  },
);

test('a receiver follows its bottleneck down', () => {
  const events = [{ at: '200s', link: { from: 'core', to: 'edge0' }, set: { bandwidth: '300kbps' } }];
  const [receiver] = simulate({ ...behindBottlenecks(['1.5Mbps'], 1), events }).summary.receivers;
  expect(receiver).toMatchObject({ finalLevel: 3, bestLevel: 3 });
});

test.for(seeds(3))('after 100 s of outage during its climb it goes on at the usual pace (seed %i)', (seed) => {
  const events = outage({ from: 'core', to: 'edge0' }, '12s', '112s');
  const [receiver] = simulate({ ...behindBottlenecks(['1.5Mbps'], 1), events }, { seed }).summary.receivers;
  // States H and M take 9 s each, and a whole climb about 70 s at most.
  expect(receiver.convergenceTime).toBeLessThan(112 + 2 * 9 + 70);
});
