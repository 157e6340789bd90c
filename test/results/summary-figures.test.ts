import { expect, test } from 'vitest';
import { jainIndex } from '../../results/summarize.ts';
import { TimeSeries } from '../../results/time-series.ts';
import { behindBottlenecks, oneLink, outage } from '../support/networks.ts';
import { mean, outsideRun, simulate } from '../support/simulate.ts';

test('the warm-up is left out, and a rate is over the time that its session was active', () => {
  const scenario = oneLink({}, { rate: '800kbps' }, { duration: '30s', warmup: '10s' });
  const { receivers, sessions } = simulate(scenario, { set: ['sessions.0.start=5s', 'sessions.0.stop=20s'] }).summary;
  expect(receivers[0]).toMatchObject({ packets: 1000, throughput: 800_000, lost: 0 });
  expect(sessions[0].sendingRate).toBe(800_000);
});

test('the worst loss in a window is an outage over the length of the window', () => {
  const events = outage(0, '150s', '150.5s');
  const scenario = oneLink({ delay: '1ms' }, { rate: '800kbps' }, { duration: '300s', events });
  const [{ worstLoss }] = simulate(scenario).summary.receivers;
  expect(worstLoss[100]).toBeCloseTo(0.005, 4);
  expect(worstLoss[10]).toBeCloseTo(0.05, 2);
  expect(worstLoss[1]).toBeCloseTo(0.5, 1);
});

test("Jain's index runs from 1/n to 1", () => {
  expect(
    [
      [3, 3, 3],
      [5, 0, 0, 0],
      [1, 3],
      [0, 0],
    ].map(jainIndex),
  ).toEqual([1, 0.25, 0.8, null]);
});

test('the summary is exact however thin the series, and the series add up to it', () => {
  const scenario = { ...behindBottlenecks(['300kbps'], 3), duration: '90s' };
  const [fine, coarse] = ['70ms', '30s'].map((interval) => simulate({ ...scenario, record: { interval } }));
  expect(outsideRun(fine.summary)).toEqual(outsideRun(coarse.summary));

  const { network, records, summary } = coarse;
  const series = new TimeSeries(network, records.time);
  const receiver = series.receiver(records.nodes.at(-1).receivers[0]);
  expect(mean(receiver.throughput)).toBeCloseTo(summary.receivers[2].throughput, 6);
  expect(3 * mean(receiver.lost)).toBeCloseTo(summary.receivers[2].lost, 6);
  expect(mean(series.link(records.links[2]).meanQueue)).toBeCloseTo(summary.links[2].meanQueue, 6);
});
