import { describe, expect, test } from 'vitest';
import { ChannelEstimator } from '../../protocols/layered-fec/channel-estimator.ts';
import { overBottleneck, radio } from '../support/bottleneck.ts';
import { outage } from '../support/networks.ts';
import { seeds, simulate } from '../support/simulate.ts';

const receivers = (options, session = {}, seed = 1) =>
  simulate(overBottleneck({ protocol: 'layered-fec', ...session }, options), { seed }).summary.receivers;

test.each([
  ['that builds up', { jam: '2.3Mbps' }, {}],
  ['beside a lossy radio', { jam: '2.3Mbps', lastHop: radio('5%') }, {}],
  ['that was full before it started', { jam: '2.3Mbps', jamStart: '0s' }, { start: '10s' }],
])("behind a standing queue %s a receiver takes the base layer alone (the paper's table 1)", (_, options, session) => {
  for (const seed of seeds(3)) expect(receivers(options, session, seed)[0].figures.finalRate).toBe(300e3);
});

test('congestion is still recognised after many periods without a sample of the channel', () => {
  const estimator = new ChannelEstimator();
  for (let packet = 0; packet < 600; packet++) estimator.add(0);
  for (let period = 0; period < 20; period++) estimator.endPeriod();
  expect(estimator.congestionLoss({ packets: 60, packetsInSpike: 60, lostInSpike: 12 })).toBe(0.2);
});

test("a late receiver climbs only where a shared link has room for the others' trains", () => {
  const finalRates = (bandwidth) => {
    const options = {
      neck: { bandwidth },
      lastHop: { up: false },
      events: [{ at: '30s', link: 'last-hop', set: { up: true } }],
    };
    return receivers(options, { receivers: ['viewer', 'sink'] }).map(({ figures }) => figures.finalRate);
  };
  expect(finalRates('1.1Mbps')).toEqual([300e3, 1000e3]);
  expect(finalRates('2Mbps')).toEqual([1200e3, 1200e3]);
});

describe('the loss after FEC', () => {
  const FIXED = { params: { adapt: false, initialLayers: 2, initialProtection: 1 } };
  const set = (at, up) => [{ at, link: 'neck', set: { up } }];

  test.each([
    ['to the end', { events: set('100s', false) }],
    ['from the start', { neck: { up: false }, events: set('100s', true) }],
    ['across the end of the warm-up', { events: outage('neck', '30s', '100s') }],
    ['in the middle', { events: outage('neck', '90s', '110s') }],
  ])('is a half with an outage of half the measured time %s', (_, options) => {
    const [{ residualLoss, figures }] = receivers(options, FIXED);
    expect([residualLoss, figures.blockFailure]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.5, 1)]);
  });

  test('is 1 where nothing arrives, and the channel is then unknown', () => {
    const [{ residualLoss, figures }] = receivers({ lastHop: radio('100%') });
    expect([residualLoss, figures.channel]).toEqual([1, { badToGood: null, goodToBad: null }]);
  });

  test('is 0 on a clean path, however long, whose bad state is unknown', () => {
    const [{ residualLoss, figures }] = receivers({ neck: { delay: '3s' }, warmup: '0s', duration: '30s' }, FIXED);
    expect([residualLoss, figures.channel]).toEqual([0, { badToGood: null, goodToBad: 0 }]);
  });
});
