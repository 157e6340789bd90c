import { expect, test } from 'vitest';
import { describeCell, measureCell, NS3_CELLS } from '../support/ns3-cells.ts';

test.for(NS3_CELLS.map((cell) => [describeCell(cell), cell]))('%s: within a twentieth of ns-3', ([, cell]) => {
  // Where slow stations contend, their few frames decide the total.
  const isSlow = cell.direction !== 'down' && cell.stations.some(([, rate]) => rate === 6);
  const { throughput, failed, summary } = measureCell(cell, isSlow ? 8 : 2);
  expect(Math.abs(throughput / cell.throughput - 1)).toBeLessThan(0.05);
  expect(Math.abs(failed - cell.failed)).toBeLessThan(0.03);
  expect(summary.cells[0].airtime).toBeGreaterThan(0.99);
  for (const { session, lost } of summary.receivers) if (session === 'group') expect(lost).toBe(0);
});

/** Bianchi, "Performance analysis of the IEEE 802.11 distributed coordination function" (2000), equations 7, 9 and 13. */
function bianchi(stations) {
  const [window, doublings, slot, success, collision] = [16, 6, 9, 248 + 16 + 28 + 34, 248 + 34];
  let [collides, sends] = [0.3, 0];
  for (let step = 0; step < 500; step++) {
    const twice = 2 * collides;
    sends = (2 * (1 - twice)) / ((1 - twice) * (window + 1) + collides * window * (1 - twice ** doublings));
    collides += 0.1 * (1 - (1 - sends) ** (stations - 1) - collides);
  }
  const idle = (1 - sends) ** stations;
  const alone = stations * sends * (1 - sends) ** (stations - 1);
  return { collides, throughput: (alone * 12_000) / (idle * slot + alone * success + (1 - idle - alone) * collision) };
}

test.each([2, 5, 10, 20])("%i contending stations follow Bianchi's model, and share evenly", (count) => {
  const { throughput, summary } = measureCell({ stations: [[count, 54]], direction: 'up' }, 3);
  const model = bianchi(count);
  expect(Math.abs(throughput / model.throughput - 1)).toBeLessThan(0.05);
  expect(Math.abs(summary.cells[0].collisionRate - model.collides)).toBeLessThan(0.035);
  const shares = summary.receivers.map((receiver) => (count * receiver.throughput) / 1e6 / throughput);
  expect(count / shares.reduce((sum, share) => sum + share * share, 0)).toBeGreaterThan(0.93);
});
