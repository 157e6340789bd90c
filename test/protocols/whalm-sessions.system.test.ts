import { describe, expect, test } from 'vitest';
import { SECOND } from '../../core/time.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { outage } from '../support/networks.ts';
import { linkOf, mean, seeds, simulate } from '../support/simulate.ts';

const figuresOf = ({ summary }) => summary.sessions[0].figures;
const plotOf = ({ records }, plot) =>
  records.nodes.flatMap(({ senders }) => senders)[0].plots.find((line) => line.plot === plot);

/** A sender, a bottleneck, and receivers behind it. */
function star({ count = 1, bottleneck, access, session, ...rest } = {}) {
  const queue = { type: 'droptail', limit: 12 };
  return {
    duration: '120s',
    warmup: '40s',
    routers: ['edge'],
    hosts: ['source', { name: 'viewer', count }],
    links: [
      { name: 'bottleneck', from: 'source', to: 'edge', bandwidth: '1Mbps', delay: '40ms', queue, ...bottleneck },
      { from: 'edge', to: 'viewer', bandwidth: '10Mbps', delay: '10ms', ...access },
    ],
    sessions: [{ name: 'video', protocol: 'whalm', sender: 'source', receivers: ['viewer'], ...session }],
    ...rest,
  };
}

describe('in the six-LAN scenario', () => {
  // `layercast reproduce whalm` runs it at its full size.
  const TWO_ON_EACH_LAN = [1, 2, 3, 4, 5, 6].map((lan) => `hosts.${lan}.count=2`);
  const cache = {};
  const runs = (protocol) =>
    (cache[protocol] ??= seeds(3).map((seed) =>
      simulate('whalm-six-lans', {
        seed,
        set: [`sessions.video.protocol=${protocol}`, 'duration=180s', ...TWO_ON_EACH_LAN],
      }),
    ));
  const throughput = (protocol, hosts) =>
    mean(
      runs(protocol).flatMap(({ summary }) =>
        summary.receivers.filter(({ host }) => hosts.test(host)).map((receiver) => receiver.throughput),
      ),
    );

  test('WHALM is nearer the optimal allocation than HALM', () => {
    const accuracy = (protocol) => mean(runs(protocol).map((run) => figuresOf(run).accuracy));
    expect(accuracy('whalm')).toBeGreaterThan(accuracy('halm'));
  });

  test('WHALM delivers more than HALM, in all and to each wireless LAN', () => {
    for (const hosts of [/^lan/, /^lan1/, /^lan2/, /^lan3/]) {
      expect(throughput('whalm', hosts)).toBeGreaterThan(throughput('halm', hosts));
    }
  });

  test.each([
    [4, 2e6],
    [5, 3e6],
    [6, 4e6],
  ])('TCP keeps at least half of its half of wired LAN %i', (lan, capacity) => {
    expect(throughput('whalm', new RegExp(`^client-${lan}`))).toBeGreaterThan(capacity / 4);
  });

  test("WHALM's period is 2 s for a dozen receivers, and HALM's 15 s", () => {
    expect(['whalm', 'halm'].map((protocol) => figuresOf(runs(protocol)[0]).controlPeriod)).toEqual([2, 15]);
  });

  test('Spike finds most wireless losses and nearly all congestion, while HALM takes all for congestion', () => {
    const receiver = (protocol) => runs(protocol)[0].summary.receivers.find(({ host }) => host === 'lan2-1');
    const { congestion, wireless } = receiver('whalm').lossGuesses;
    expect(wireless.channel).toBeGreaterThan(congestion.channel);
    expect(congestion.queue).toBeGreaterThan(9 * wireless.queue);
    expect(receiver('halm').lossGuesses.congestion).toEqual(receiver('halm').lostTo);
  });
});

describe('the size of a session', () => {
  // Feedback does not depend on the video's rate, and a thin video keeps these runs short.
  const thin = { initialRates: ['4kbps'], lowestRate: '4kbps', highestRate: '8kbps', rateStep: '1kbps' };
  const crowd = (count, session, more) =>
    simulate(
      star({
        count,
        session: { ...session, params: { ...thin, ...session?.params } },
        duration: '60s',
        warmup: '10s',
        ...more,
      }),
    );

  test.each([30, 300, 5000])('of %i is estimated within 15%, from reports within the control bandwidth', (count) => {
    const run = crowd(count, {}, { access: { loss: { type: 'bernoulli', rate: '4%' } } });
    expect(figuresOf(run).sessionSize).toBe(count);
    expect(figuresOf(run).sessionSizeError).toBeLessThan(0.15);
    const onTheWire = linkOf(run.summary, 'edge', 'source').utilization * 1e6;
    expect(onTheWire).toBeLessThan(20e3);
    expect(figuresOf(run).feedbackRate / onTheWire).toBeCloseTo(1, 1);
  });

  test('rises as receivers arrive, and is within 15% once all have come', () => {
    const run = crowd(300, { spread: '40s' }, { duration: '80s', warmup: '55s' });
    const { times, values } = plotOf(run, 'sessionSize');
    const halfway = values[times.findLastIndex((time) => time <= 20 * SECOND)];
    expect(halfway).toBeGreaterThan(75);
    expect(halfway).toBeLessThan(225);
    expect(figuresOf(run).sessionSizeError).toBeLessThan(0.15);
  });

  test('that the sender took for 1 does not flood it: the period ends early, with a better estimate', () => {
    const run = crowd(1500, { params: { expectedReceivers: 1 } }, { duration: '6s', warmup: '0s' });
    expect(figuresOf(run).periodsCutShort).toBeGreaterThan(0);
    expect(figuresOf(run).reports).toBeLessThan(500);
    expect(plotOf(run, 'sessionSize').values.at(-1) / 1500).toBeCloseTo(1, 0);
  });

  test('is counted when reports take longer than a period to come back', () => {
    const figures = figuresOf(crowd(20, {}, { bottleneck: { delay: '2.2s' }, warmup: '40s' }));
    expect(figures.sessionSizeError).toBeLessThan(0.15);
  });

  test('reads low by the share of control reports lost, unless they are repeated', () => {
    const access = { loss: { type: 'bernoulli', rate: '20%' } };
    const estimate = (controlRepeats) =>
      figuresOf(crowd(40, { params: { controlRepeats } }, { access })).estimatedSessionSize;
    expect(estimate(0) / 40).toBeCloseTo(0.8, 1);
    expect(estimate(3) / 40).toBeCloseTo(1, 1);
  });

  test("is counted from a burst of reports, as the paper's timers send them", () => {
    const run = crowd(
      200,
      { params: { spreadReports: false } },
      { bottleneck: { queue: { type: 'droptail', limit: 200 } } },
    );
    expect(figuresOf(run).sessionSizeError).toBeLessThan(0.15);
    const smooth = crowd(100);
    const waiting = ({ summary }) => linkOf(summary, 'edge', 'source').meanQueue;
    expect(waiting(run)).toBeGreaterThan(10 * waiting(smooth));
  });
});

describe('a receiver', () => {
  test('measures its round trip from the batched replies, without the time that the sender held its report', () => {
    const { summary } = simulate(star({ count: 3, bottleneck: { bandwidth: '100Mbps', delay: '140ms' } }));
    expect(summary.receivers.map(({ figures }) => figures.roundTrip)).toEqual(Array(3).fill(expect.closeTo(0.3, 2)));
  });

  test("on a lossy path expects equation 2's bandwidth under HALM, and ignores the loss under WHALM", () => {
    const lossy = { bottleneck: { bandwidth: '100Mbps' }, access: { loss: { type: 'bernoulli', rate: '1%' } } };
    const expected = (protocol, duration) =>
      simulate(star({ ...lossy, duration, session: { protocol } })).summary.receivers[0].figures.expectedBandwidth;
    // RFC 5348's equation for 1,000 bytes, a round trip of 0.1 s and a timeout of 1 s.
    const atOnePercent = 8 * 99_920.44;
    // Eight loss intervals make a noisy estimate, and losses within a round trip count once.
    const share = expected('halm', '600s') / atOnePercent;
    expect(share).toBeGreaterThan(0.8);
    expect(share).toBeLessThan(1.3);
    expect(expected('whalm', '80s')).toBe(4e6);
  });

  test('alone on a path gets over half of it, and follows the path down', () => {
    const events = [{ at: '60s', link: 'bottleneck', set: { bandwidth: '300kbps' } }];
    const before = simulate(star({ duration: '60s', warmup: '30s' })).summary;
    const after = simulate(star({ events, warmup: '80s' })).summary;
    expect(before.receivers[0].throughput).toBeGreaterThan(500e3);
    expect(after.receivers[0].throughput).toBeGreaterThan(150e3);
    expect(after.sessions[0].sendingRate).toBeLessThan(400e3);
  });

  test("behind RED does not take the queue's drops for wireless loss for good", () => {
    const queue = { type: 'red', limit: 60, minThreshold: 5, maxThreshold: 15 };
    const lossRate = (params) =>
      mean(
        seeds(8).map(
          (seed) =>
            simulate(
              star({
                bottleneck: { bandwidth: '400kbps', queue },
                duration: '200s',
                warmup: '80s',
                session: { params },
              }),
              { seed },
            ).summary.receivers[0].lossRate,
        ),
      );
    expect(lossRate({})).toBeLessThan(lossRate({ spikeMemory: '60min' }) / 2);
  });

  test('comes back after an outage', () => {
    const scenario = star({ events: outage('bottleneck', '20s', '50s'), duration: '200s', warmup: '150s' });
    expect(simulate(scenario).summary.receivers[0].throughput).toBeGreaterThan(500e3);
  });
});

test('what a host keeps for the results does not grow with the length of the run', () => {
  const params = { initialRates: ['4kbps'], lowestRate: '4kbps', highestRate: '4kbps' };
  const run = simulate(star({ count: 2, duration: '3000s', session: { spread: '2000s', params } }));
  const kept = run.records.nodes.flatMap(({ receivers }) => receivers).map(({ notes }) => notes.bandwidths.readings);
  expect(kept).toHaveLength(2);
  for (const readings of kept) expect(readings.length).toBeLessThanOrEqual(256);
  const starts = [...run.network.flows[0].receivers.values()].map((start) => start / SECOND);
  const present = starts.reduce((sum, start) => sum + 3000 - start, 0) / (3000 - Math.min(...starts));
  expect(figuresOf(run)).toMatchObject({ accuracy: 1, sessionSize: expect.closeTo(present, 1) });
});

test.each([
  [{ initialRates: ['384kbps', '128kbps'] }, 'cumulative'],
  [{ highestRate: '500kbps' }, 'must lie from lowestRate to highestRate'],
  [{ highestRate: '50kbps' }, 'must be at least lowestRate'],
  [{ maxLayers: 2 }, 'give fewer initialRates'],
  [{ rateStep: '1kbps' }, 'must be at least 3.9kbps'],
  [{ minPeriod: '20s' }, 'must be at least minPeriod'],
  [{ feedbackWindow: '2s' }, 'half of minPeriod'],
  [{ controlBandwidth: '10bps' }, 'for one report'],
  [{ spikeMemory: '1ms' }, 'at least 1s'],
  [{ minPeriod: '1ns' }, 'params.minPeriod: must be at least 2ms'],
  [{ maxPeriod: '1ns' }, 'params.maxPeriod: must be at least minPeriod, 2s'],
  [{ period: '5s' }, 'params.period: unknown key'],
])('the parameters %j are refused', (params, message) => {
  expect(() => loadScenario(star({ session: { params } }))).toThrow(message);
});
