import { expect, test } from 'vitest';
import record from '../fixtures/ns3-queues.json';
import { missesOf, NETWORKS, ownFigures } from '../support/ns3-queues.ts';

/** docs/validation.md lists these as missed. They may get no worse. */
const MISSED = {
  'codel, 2 over 2 Mb/s and 50 ms': { utilization: 0.055 },
  'fq-codel, 4 over 10 Mb/s and 40 ms': { utilization: 0.055 },
  'fq-codel, 8 over 8 Mb/s and 100 ms': { meanWait: 0.27 },
};

test.each(NETWORKS)("$name gives ns-3's utilization and mean wait, but for a known miss", (network) => {
  const [ours, theirs, known = {}] = [ownFigures(network), record[network.name], MISSED[network.name]];
  expect(missesOf(ours, theirs)).toEqual(Object.keys(known));
  for (const [key, most] of Object.entries(known)) expect(Math.abs(ours[key] / theirs[key] - 1)).toBeLessThan(most);
});

test("the comparison tells ns-3's CoDel from its PIE", () => {
  const [coDel, pie] = ['codel', 'pie'].map((type) => record[NETWORKS.find(({ queue }) => queue === type).name]);
  expect(missesOf(coDel, pie)).toContain('meanWait');
});
