import { describe, expect, test } from 'vitest';
import { readDocument } from '../../experiments/sweep/sweep-file.ts';
import { TimeSeries } from '../../results/time-series.ts';
import { bundledSweeps } from '../../scenario/bundled-scenarios.ts';
import { linkOf, mean, seeds, simulate } from '../support/simulate.ts';

/** RFC 8867, table 1: from, to and capacity. */
const STEPS = [
  [0, 40, 1e6],
  [40, 60, 2.5e6],
  [60, 80, 0.6e6],
  [80, 99, 1e6],
];

describe.each(['nada', 'gcc'])('on case 5.1, %s', (protocol) => {
  const { scenario } = readDocument(bundledSweeps().get('rmcat-5-1')).data;

  test.each(seeds(3))(
    'follows each step, uses three quarters and keeps the median wait under 100 ms (seed %i)',
    (seed) => {
      const set = [`sessions.video.protocol=${protocol}`];
      const { network, records, summary } = simulate({ ...scenario, seed, record: { interval: '1s' } }, { set });
      const neck = linkOf(summary, 'a', 'b');
      expect(neck.utilization).toBeGreaterThanOrEqual(0.75);
      expect(neck.queueDelay.p50).toBeLessThan(0.1);

      const record = records.links.find(({ link }) => link === summary.links.indexOf(neck));
      const { throughput, queueDrops } = new TimeSeries(network, records.time).link(record);
      for (const [from, to, capacity] of STEPS) {
        // In the step's second half. A link would also be full under a sender that had not slowed down.
        const [carried, dropped] = [throughput, queueDrops].map((series) =>
          mean(series.slice(Math.ceil((from + to) / 2), to)),
        );
        expect.soft(carried / capacity, `before ${to} s`).toBeGreaterThanOrEqual(0.75);
        expect.soft((8000 * dropped) / capacity, `before ${to} s`).toBeLessThan(0.05);
      }
    },
  );
});
