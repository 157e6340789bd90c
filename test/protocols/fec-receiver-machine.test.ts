import { expect, test } from 'vitest';
import { createActor, SimulatedClock } from 'xstate';
import { receiverMachine } from '../../protocols/layered-fec/receiver-machine.ts';

const rateOf = ({ layer, protection }) =>
  ([300, 500, 750, 1000, 1200][layer] * [8, 10, 11, 12, 14, 15, 19][protection]) / 8;

/** Where a receiver at (layer, protection) is after these events, each of which finds it settled. */
function afterEvents([layer, protection], ...events) {
  let joined;
  const env = {
    congestionThreshold: 0.01,
    wirelessThreshold: 0.01,
    topLayer: 4,
    topProtection: 6,
    rateOf,
    subscribe: (cell) => (joined = [cell.layer, cell.protection]),
    watchLoss() {},
  };
  const clock = new SimulatedClock();
  const actor = createActor(receiverMachine, { clock, input: { env, adapt: true, layer, protection } }).start();
  for (const event of events) {
    clock.increment(2000);
    if (event.type === 'probingEnded') actor.send({ type: 'probingBegan' });
    actor.send(event);
  }
  return joined;
}

const probed = (needed, provenRate, congestionLoss = 0) => ({
  type: 'probingEnded',
  needed,
  provenRate,
  congestionLoss,
});
const lost = (needed, congestionLoss, residualLoss) => ({ type: 'loss', needed, congestionLoss, residualLoss });

test.each([
  ['I: worse, with room for one more FEC layer', probed(4, 750), [1, 3]],
  ['I: worse, with room for two', probed(4, 1500), [1, 4]],
  ['I: slightly worse, with room for more', probed(3, 1500), [1, 3]],
  ['II: worse, with no room', probed(4, 0), [0, 3]],
  ['III: better', probed(0, 1500), [1, 1]],
  ['IV: the same, with room for one more video layer', probed(2, 1100), [2, 2]],
  ['IV: the same, with room for two', probed(2, 1500), [3, 2]],
  ['V: the same, and congested', probed(2, 0, 0.02), [0, 2]],
  ['none: the same, with no room', probed(2, 0), [1, 2]],
])("the move of the paper's table 1 from (1, 2) is %s", (_, event, target) => {
  expect(afterEvents([1, 2], event)).toEqual(target);
});

test('more than 1% congestion loss drops a video layer at once, and on the base layer an FEC layer', () => {
  expect(afterEvents([2, 1], lost(1, 0.01, 0))).toEqual([2, 1]);
  expect(afterEvents([2, 1], lost(1, 0.02, 0))).toEqual([1, 1]);
  expect(afterEvents([0, 1], lost(1, 0.02, 0), lost(1, 0.02, 0))).toEqual([0, 0]);
});

test('more than 1% loss after FEC adds protection at once, if the last probes found room', () => {
  expect(afterEvents([1, 1], probed(1, 700), lost(3, 0, 0.02))).toEqual([1, 2]);
  expect(afterEvents([1, 1], probed(1, 0), lost(3, 0, 0.02))).toEqual([1, 1]);
});
