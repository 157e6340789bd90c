import { describe, expect, test } from 'vitest';
import { runSeries } from '../experiments/run/run-series.ts';
import { modelRate } from '../protocols/wmfc/throughput-model.ts';
import { outage, sessionOverLink } from './support/networks.ts';
import { mean, seeds, simulate } from './support/simulate.ts';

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
  const { summary } = simulate(`${import.meta.dirname}/ns2-scenarios/${name}.yaml`, { set: ['duration=50s'] });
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
