import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.ts';
import { oneLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

function overTrace(lines, params, duration = '10s') {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'cell.trace'), lines.join('\n'));
  const scenario = oneLink({ trace: 'cell.trace', bandwidth: undefined, delay: '1ms' }, params, { duration });
  const arrivals = [];
  const { summary } = simulate(
    scenario,
    { folder },
    { capture: [0], onObservation: ({ time }) => arrivals.push(time / 1e6) },
  );
  return { throughput: summary.receivers[0].throughput, utilization: summary.links[0].utilization, arrivals };
}

test.for([
  [[1], 1500, 12e6],
  [[1], 1000, 12e6],
  [[0, 3, 3, 3, 10], 4000, 6e6],
  [[0, 3, 3, 3, 10], 700, 6e6],
])('a saturated link on the trace %j carries its mean rate in packets of %i bytes', ([lines, packetSize, rate]) => {
  const { throughput, utilization } = overTrace(lines, { rate: '20Mbps', packetSize });
  expect(throughput / rate).toBeCloseTo(1, 2);
  expect(utilization).toBeCloseTo(1, 2);
});

test('small packets share a grant, repeats add up, and the trace loops at its last time', () => {
  const { arrivals } = overTrace([5, 5, 20], { rate: '60Mbps', packetSize: 750 }, '30ms');
  expect(arrivals).toEqual([6, 6, 6, 6, 21, 21, 26, 26, 26, 26]);
});

test('a grant that finds no packet is lost', () => {
  // A packet comes every 25 ms, and waits for the next grant however many went unused.
  expect(overTrace([10], { rate: '480kbps', packetSize: 1500 }, '100ms').arrivals).toEqual([11, 31, 51, 81]);
});
