import { describe, expect, test } from 'vitest';
import { ReportBox } from '../../protocols/whalm/report-box.ts';
import { overBottleneck, radio } from '../support/bottleneck.ts';
import { seeds, simulate } from '../support/simulate.ts';

function run(options, session = {}, seed = 1) {
  const { summary } = simulate(overBottleneck({ protocol: 'whalm', ...session }, options), { seed });
  return { ...summary.sessions[0], viewer: summary.receivers.find(({ host }) => host === 'viewer') };
}

const narrowTo = (bandwidth, at = '20s') => ({ at, link: 'neck', set: { bandwidth } });

describe('the sender slows down', () => {
  // A period of 2 s is a whole number of this link's packet times.
  test.each([3, 0])('when its link narrows to less than half of its rate, with %i repeats', (controlRepeats) => {
    const options = { neck: { bandwidth: '5Mbps', queue: { limit: 20 } }, events: [narrowTo('1.6Mbps')] };
    for (const seed of seeds(6)) {
      const { sendingRate, viewer } = run(options, { params: { controlRepeats } }, seed);
      expect(sendingRate).toBeLessThan(1.6e6);
      expect(viewer.lossGuesses.wireless.queue).toBe(0);
    }
  });

  test('for a fast link whose whole queue takes under 3 ms', () => {
    const neck = { bandwidth: '10Mbps', queue: { limit: 3 } };
    expect(run({ neck, jam: '11Mbps', duration: '50s', warmup: '30s' }).sendingRate).toBeLessThan(400e3);
  });

  test('to its initial layers when no report gets back, so that the receiver can drop some', () => {
    const events = [{ at: '20s', link: 'last-hop', set: { reverse: radio('100%') } }, narrowTo('600kbps', '30s')];
    const { figures, viewer } = run({ neck: { bandwidth: '5Mbps' }, events });
    expect(figures.finalRates).toEqual([128e3, 384e3, 896e3]);
    // The top layer alone would lose a third.
    expect(viewer.lossRate).toBeLessThan(1 / 4);
  });
});

describe('beside a fast receiver, the base layer fits a slow one', () => {
  const FAST_AND_SLOW = { receivers: ['other', 'viewer'] };

  test('on each seed', () => {
    for (const seed of seeds(4)) {
      const { figures, viewer } = run({ neck: { bandwidth: '400kbps', queue: { limit: 10 } } }, FAST_AND_SLOW, seed);
      expect(figures.finalRates.at(-1)).toBe(4e6);
      // A receiver asks for at most twice what it takes, and a base layer of 4 Mb/s would lose 90%.
      expect(figures.finalRates[0]).toBeLessThanOrEqual(800e3);
      expect(viewer.lossRate).toBeLessThan(1 / 4);
    }
  });

  test.each(['whalm', 'halm'])('under %s, which comes late and is too slow for any rate', (protocol) => {
    const neck = { bandwidth: '64kbps', queue: { limit: 10 }, up: false };
    const events = [{ at: '70s', link: 'neck', set: { up: true } }];
    const { figures } = run({ neck, events, duration: '240s' }, { ...FAST_AND_SLOW, protocol });
    expect(figures.finalRates).toEqual([100e3, 4e6]);
  });

  test('until that has missed five turns to report (RFC 3550, section 6.3.5)', () => {
    const periodsRemembered = (chance) => {
      const box = new ReportBox();
      for (let periodId = 1; ; periodId++) {
        box.open(periodId, chance);
        box.add(1, { periodId, bandwidth: 4e6, rank: 0.5 });
        if (periodId === 1) box.add(2, { periodId, bandwidth: 2e5, rank: 0.5 });
        if (!box.take().bandwidths.includes(2e5)) return periodId - 2;
      }
    };
    expect([1, 1 / 4].map(periodsRemembered)).toEqual([5, 20]);
  });
});

describe('the sender reaches its highest rate', () => {
  const neck = { bandwidth: '50Mbps' };

  test("when the coder's next rate is more than twice its last", () => {
    expect(run({ neck }, { params: { rateStep: '1.3Mbps' } }).figures.finalRates).toEqual([4e6]);
  });

  test('over a lossy radio after the route has grown longer', () => {
    const events = [{ at: '5s', link: 'neck', set: { delay: '60ms' } }];
    const { figures } = run({ neck, lastHop: radio('5%'), events }, { params: { spikeMemory: '10s' } });
    expect(figures.finalRates).toEqual([4e6]);
  });
});

describe('a figure that does not exist is null:', () => {
  test('accuracy, where a standing queue leaves less than the lowest rate', () => {
    const { figures, viewer } = run({ jam: '2.6Mbps' });
    expect(figures).toMatchObject({
      optimalFairnessIndex: 0,
      accuracy: null,
      accuracyCoverage: 0,
      finalRates: [100e3],
    });
    expect(viewer.lossGuesses.wireless.queue).toBe(0);
  });

  test('the estimates of a receiver that gets nothing', () => {
    const { figures, viewer } = run({ lastHop: radio('100%') });
    expect(figures).toMatchObject({ fairnessIndex: null, accuracy: null, sessionSize: 1 });
    expect(viewer.figures).toMatchObject({ expectedBandwidth: null, roundTrip: null, lossEventRate: null });
    expect(viewer.fairnessIndex ?? null).toBe(null);
  });

  test('accuracy during an outage, which the coverage shows', () => {
    const { figures } = run({ events: [{ at: '98s', link: 'neck', set: { up: false } }] });
    expect(figures.accuracyCoverage).toBeCloseTo(0.5, 1);
  });
});
