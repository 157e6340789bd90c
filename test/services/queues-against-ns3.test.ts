import { expect, test } from 'vitest';
import record from '../fixtures/ns3-queues.json';
import { missesOf, NETWORKS, ownFigures } from '../support/ns3-queues.ts';

test.each(NETWORKS)("$name gives ns-3's utilization and mean wait", (network) => {
  expect(missesOf(ownFigures(network), record[network.name])).toEqual([]);
});

test("the comparison tells ns-3's CoDel from its PIE", () => {
  const [coDel, pie] = ['codel', 'pie'].map((type) => record[NETWORKS.find(({ queue }) => queue === type).name]);
  expect(missesOf(coDel, pie)).toContain('meanWait');
});
