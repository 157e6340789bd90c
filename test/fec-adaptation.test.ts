import { expect, test } from 'vitest';
import { createActor, SimulatedClock } from 'xstate';
import { receiverMachine } from '../protocols/layered-fec/machine.ts';
import { outage, sessionOverLink } from './support/networks.ts';
import { mean, seeds, simulate } from './support/simulate.ts';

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

const runs = (name: string) => seeds(5).map((seed) => simulate(name, { seed }));
const receiverOf = ({ summary }, host: string) => summary.receivers.find((receiver) => receiver.host === host);

test('beside cross traffic each receiver takes the rate that its path has to spare, and no FEC', () => {
  for (const run of runs('layered-fec-cross-traffic')) {
    const [three, four, five] = ['node-3', 'node-4', 'node-5'].map((host) => receiverOf(run, host).figures.finalRate);
    // Node 3 has exactly 1 Mb/s to spare on average, so a probe at that rate may go either way.
    expect([750e3, 1000e3]).toContain(three);
    expect([four, five]).toEqual([500e3, 1000e3]);
  }
});

test('about 10% loss on a Gilbert link leaves less than 0.5% after FEC, and is seldom taken for congestion', () => {
  const all = runs('layered-fec-wireless');
  for (const [host, level] of Object.entries({ 'node-3': 2, 'node-4': 1 })) {
    const receivers = all.map((run) => receiverOf(run, host));
    expect(mean(receivers.map(({ lossRate }) => lossRate))).toBeCloseTo(0.09 / (0.85 + 0.09), 2);
    expect(mean(receivers.map(({ residualLoss }) => residualLoss))).toBeLessThan(0.005);
    expect(receivers.map((receiver) => receiver.level)).toEqual(Array(5).fill(level));
    const recognised = receivers.map(({ lossGuesses, lostTo }) => lossGuesses.wireless.channel / lostTo.channel);
    expect(mean(recognised)).toBeGreaterThan(0.8);
  }
});

test('as bandwidth falls and loss rises, video layers go and FEC layers come', () => {
  for (const run of runs('layered-fec-changing')) {
    const { figures, finalLevel } = receiverOf(run, 'node-3');
    // Table 2 has three FEC layers for 10% loss. With them, 750 kb/s hold two video layers at most.
    expect(figures.finalProtection).toBeGreaterThanOrEqual(3);
    expect(finalLevel).toBeLessThanOrEqual(2);
    expect(figures.finalRate).toBeLessThanOrEqual(750e3);
  }
});

function overLink(link, events = [], session = {}) {
  const scenario = sessionOverLink({ protocol: 'layered-fec', ...session }, link, { duration: '120s', events });
  return simulate(scenario).summary.receivers[0];
}

test('trains that overflow a short queue cost neither a layer nor a needless FEC layer', () => {
  const { lostTo, level, figures } = overLink({ bandwidth: '900kbps', queue: { type: 'droptail', limit: 8 } });
  expect(lostTo.queue).toBeGreaterThan(0);
  expect([level, figures.finalRate]).toEqual([3, 750e3]);
});

test('an outage counts as loss, but is not taken for a bad channel', () => {
  const { figures, residualLoss, level } = overLink({ bandwidth: '1.3Mbps' }, outage(0, '20s', '30s'));
  expect(residualLoss).toBeGreaterThan(0.05);
  expect([level, figures.finalRate]).toEqual([5, 1200e3]);
});

test('a receiver that starts in the middle of the stream counts nothing before that as lost', () => {
  const { residualLoss, finalLevel } = overLink({ bandwidth: '10Mbps' }, [], { spread: '40s' });
  expect([residualLoss, finalLevel]).toEqual([0, 5]);
});
