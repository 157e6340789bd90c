import { expect, test } from 'vitest';
import { summarize } from '../../results/summarize.ts';
import { TimeSeries } from '../../results/time-series.ts';
import { LocalRun } from '../../runtime/local-run.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { oneLink } from '../support/networks.ts';

test("a run that stops early does not count what a link's queue has yet to send", async () => {
  // The queue is full from 2 s on, and holds 2 s of packets.
  const link = { bandwidth: '1Mbps', queue: { limit: 250 } };
  const rest = { duration: '1000s', warmup: '3s', record: { interval: '500s' } };
  const { network } = loadScenario(oneLink(link, { rate: '2Mbps' }, rest));
  const run = new LocalRun(network, { speed: 20 });
  await expect.poll(() => run.now, { timeout: 20_000 }).toBeGreaterThan(5e9);
  run.stop();
  const outcome = await run.finished;
  const { time, links } = outcome.records;
  expect(outcome.complete).toBe(false);
  expect(new TimeSeries(network, time).link(links[0]).throughput[0] / 1e6).toBeCloseTo(1, 2);
  const { meanQueue } = summarize(network, outcome).links[0];
  expect(meanQueue).toBeGreaterThan(249);
  expect(meanQueue).toBeLessThanOrEqual(250);
});
