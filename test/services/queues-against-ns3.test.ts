import { expect, onTestFinished, test, vi } from 'vitest';
import { CoDelLine } from '../../services/linkshaper/queues/codel.ts';
import record from '../fixtures/ns3-queues.json';
import { missesOf, NETWORKS, ownFigures } from '../support/ns3-queues.ts';

/** docs/validation.md lists this as missed. It may get no worse. */
const MISSED = {
  'codel, 2 over 2 Mb/s and 50 ms': { utilization: 0.055 },
};

/** ns-3's FQ-CoDel spares a flow's last packet. Linux's and Layercast's spare only the last of all flows. */
function spareEachFlowsLastPacket() {
  const spy = vi.spyOn(CoDelLine.prototype, 'isNearlyEmpty', 'get').mockImplementation(function () {
    return this.length <= 1;
  });
  onTestFinished(() => spy.mockRestore());
}

test.each(NETWORKS)("$name gives ns-3's utilization and mean wait, but for a known miss", (network) => {
  if (network.queue === 'fq-codel') spareEachFlowsLastPacket();
  const [ours, theirs, known = {}] = [ownFigures(network), record[network.name], MISSED[network.name]];
  expect(missesOf(ours, theirs)).toEqual(Object.keys(known));
  for (const [key, most] of Object.entries(known)) expect(Math.abs(ours[key] / theirs[key] - 1)).toBeLessThan(most);
});

test("the comparison tells ns-3's CoDel from its PIE", () => {
  const [coDel, pie] = ['codel', 'pie'].map((type) => record[NETWORKS.find(({ queue }) => queue === type).name]);
  expect(missesOf(coDel, pie)).toContain('meanWait');
});
