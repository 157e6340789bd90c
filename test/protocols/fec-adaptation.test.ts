import { expect, test } from 'vitest';
import { outage, sessionOverLink } from '../support/networks.ts';
import { mean, seeds, simulate } from '../support/simulate.ts';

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
