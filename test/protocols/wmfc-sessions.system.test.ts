import { describe, expect, test } from 'vitest';
import { runSeries } from '../../experiments/run/run-series.ts';
import { modelRate } from '../../protocols/wmfc/throughput-model.ts';
import { outage, sessionOverLink } from '../support/networks.ts';
import { mean, seeds, simulate } from '../support/simulate.ts';

const sessionOf = (summary, wanted) => summary.sessions.find(({ name }) => name === wanted);

/** One session's sending rate over another's, as a mean over seeds. */
function rateRatio(scenario, above, below, set, seedCount) {
  const ratios = seeds(seedCount).map((seed) => {
    const { summary } = simulate(scenario, { seed, set: ['duration=90s', 'warmup=50s', ...set] });
    return sessionOf(summary, above).sendingRate / sessionOf(summary, below).sendingRate;
  });
  return mean(ratios);
}

describe('beside ECN-TCP, with windows of about 11 packets', () => {
  const shareWith = (...set) => rateRatio('wmfc-fairness', 'video', 'ftp', set, 1);

  test("it gets 0.9 to 1.2 times TCP's rate, and is fairer than with the count of equation 7", () => {
    const share = shareWith();
    expect(share).toBeGreaterThan(0.9);
    expect(share).toBeLessThan(1.2);
    expect(Math.abs(share - 1)).toBeLessThan(Math.abs(shareWith('sessions.video.params.counting=report') - 1));
  });
});

test.each(['newreno-ecn', 'newreno-ecn-64'])("in %s the refined model is closer to TCP than Floyd's", (name) => {
  const { summary } = simulate(`${import.meta.dirname}/../ns2-scenarios/${name}.yaml`, { set: ['duration=50s'] });
  const { figures, sendingRate, receivers } = summary.sessions[0];
  const errorOf = (model) =>
    Math.abs((receivers * modelRate(model, 1000, figures.meanRoundTrip, figures.reductionRate)) / sendingRate - 1);
  expect(errorOf('refined')).toBeLessThan(errorOf('floyd'));
});

describe('behind a radio link', () => {
  const wirelessShare = (...set) => rateRatio('wmfc-wireless', 'wireless', 'wired', set, 2);

  test.each(['0%', '10%'])('at a loss of %s wmfc sends as fast as on a wire', (loss) => {
    expect(Math.abs(wirelessShare(`links.radio.loss.rate=${loss}`) - 1)).toBeLessThan(0.1);
  });

  test('at 10% wmfc-loss sends less than half as fast', () => {
    expect(wirelessShare('sessions.wired.protocol=wmfc-loss', 'sessions.wireless.protocol=wmfc-loss')).toBeLessThan(
      0.5,
    );
  });
});

test('repaired losses slow wmfc-loss as real ones do, and cost the receiver no packet', () => {
  const run = (link, params) => {
    const session = { name: 'video', protocol: 'wmfc-loss', params };
    const path = { bandwidth: '100Mbps', delay: '20ms', ...link };
    return simulate(sessionOverLink(session, path, { duration: '200s', warmup: '60s' })).summary;
  };
  const [real, repaired] = [run({ loss: { type: 'bernoulli', rate: '10%' } }), run({}, { repairedLoss: '10%' })];
  expect(Math.abs(repaired.sessions[0].sendingRate / real.sessions[0].sendingRate - 1)).toBeLessThan(0.1);
  expect(real.receivers[0].lossRate).toBeCloseTo(0.1, 1);
  expect(repaired.receivers[0].lost).toBe(0);
});

describe('alone on a link of 2 Mb/s', () => {
  const queue = { type: 'red', limit: 100, minThreshold: 5, maxThreshold: 50, ecn: true };
  const link = { bandwidth: '2Mbps', delay: '20ms', queue };
  const alone = (rest) => simulate(sessionOverLink({ name: 'video', protocol: 'wmfc' }, link, rest));

  test('marks hold it within the link, with next to no loss', () => {
    const [{ throughput, lossRate }] = alone({ duration: '100s', warmup: '60s' }).summary.receivers;
    // Even a flow that halved its rate whenever the link was full would stay above half of it.
    expect(throughput).toBeGreaterThan(1e6);
    expect(lossRate).toBeLessThan(0.01);
  });

  test('it slows down while the link is out, and comes back', () => {
    const series = runSeries(alone({ duration: '150s', events: outage(0, '60s', '90s') }));
    const { times, values } = series.find(({ name }) => name === 'rate');
    const rateAt = (time) => values[times.findLastIndex((changedAt) => changedAt <= time)];
    // Halved every 4 s.
    expect(rateAt(86)).toBeLessThan(rateAt(59) / 32);
    expect(rateAt(149)).toBeGreaterThan(1e6);
  });
});

describe.each(['wmfc', 'wmfc-loss'])('%s', (protocol) => {
  const over = (link, params, rest) => simulate(sessionOverLink({ protocol, params }, link, rest));
  const sendingRates = (results) => runSeries(results).find(({ name }) => name === 'sendingRate').values;
  const bySeconds = { duration: '30s', record: { interval: '3s' } };

  test.each([
    ['a slow link', 56e3, { type: 'red', ecn: true, limit: 60 }],
    ['a deep queue', 800e3, { limit: 1500 }],
    ['a queue of one packet', 3e6, { limit: 1 }],
  ])('sends at most twice what %s carries', (_, rate, queue) => {
    const rates = sendingRates(over({ bandwidth: `${rate}bps`, queue }, {}, bySeconds));
    // A quarter more, for the packets that fall into a bin by chance.
    expect(Math.max(...rates)).toBeLessThan(2.5 * rate);
  });

  test('stops its ramp when the reports stop, and then slows down', () => {
    const events = [{ at: '3s', link: 0, set: { reverse: { up: false } } }];
    const [, atFirst, ...later] = sendingRates(over({ bandwidth: '1Gbps' }, {}, { ...bySeconds, events }));
    // A packet in each round trip of 20 ms, doubled by each of three reports.
    expect(atFirst).toBeLessThan(1.1 * 8 * 400e3);
    expect(later.at(-1)).toBeLessThan(atFirst / 16);
  });

  test('holds its rate with more than 65,536 packets between two reports', () => {
    const params = { maxRate: '24Mbps', packetSize: 40, rampThreshold: 1e6 };
    const link = { bandwidth: '100Mbps', delay: '100us' };
    // A few losses end the ramp of wmfc-loss.
    const events = outage(0, '6s', '6.0001s');
    const { sessions } = over(link, params, { duration: '10s', warmup: '7s', events }).summary;
    expect(sessions[0].sendingRate / 24e6).toBeCloseTo(1, 2);
  });
});

test.each([
  ['from the start', '0s', { rate: '60%' }],
  ['from 30 s on', '30s', { rate: '60%' }],
  ['in bursts', '0s', { type: 'gilbert', rate: '60%', burst: 8 }],
])('a radio that loses most packets %s does not slow wmfc', (_, at, loss) => {
  const link = { bandwidth: '3Mbps', delay: '25ms', queue: { type: 'red', ecn: true } };
  const events = [{ at, link: 0, set: { loss } }];
  const scenario = sessionOverLink({ protocol: 'wmfc' }, link, { duration: '130s', warmup: '70s', events });
  const rates = seeds(3).map((seed) => simulate(scenario, { seed }).summary.sessions[0].sendingRate);
  // Halving at each full queue would use three quarters of the link.
  expect(mean(rates)).toBeGreaterThan(0.65 * 3e6);
  expect(mean(rates)).toBeLessThan(3e6);
});
