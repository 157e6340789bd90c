import { expect, onTestFinished, test, vi } from 'vitest';
import { CoDelLine } from '../../services/linkshaper/queues/codel.ts';
import record from '../fixtures/ns3-queues.json';
import { missesOf, NETWORKS, ownFigures } from '../support/ns3-queues.ts';

/** ns-3's FQ-CoDel spares a flow's last packet. Linux's and Layercast's spare only the last of all flows. */
function spareEachFlowsLastPacket() {
  const spy = vi.spyOn(CoDelLine.prototype, 'isNearlyEmpty', 'get').mockImplementation(function () {
    return this.length <= 1;
  });
  onTestFinished(() => spy.mockRestore());
}

test.each(NETWORKS)("$name gives ns-3's utilization and mean wait", (network) => {
  if (network.queue === 'fq-codel') spareEachFlowsLastPacket();
  expect(missesOf(ownFigures(network), record[network.name])).toEqual([]);
});

test("the comparison tells ns-3's CoDel from its PIE", () => {
  const [coDel, pie] = ['codel', 'pie'].map((type) => record[NETWORKS.find(({ queue }) => queue === type).name]);
  expect(missesOf(coDel, pie)).toContain('meanWait');
});
