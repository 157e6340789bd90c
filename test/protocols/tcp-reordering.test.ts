// Linux's answers to a path that reorders. agreement-with-linux compares whole runs with the kernel's own.
import { expect, test } from 'vitest';
import { sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

/** The path takes 100 ms, and only the receiver's window of 100 limits the flow: 8 Mb/s. */
function over(link, params = {}, warmup = '10s') {
  const session = { protocol: 'tcp', params: { variant: 'cubic', maxWindow: 100, ...params } };
  const path = { bandwidth: '20Mbps', delay: '50ms', queue: 1000, ...link };
  const { sessions, receivers } = simulate(sessionOverLink(session, path, { duration: '20s', warmup })).summary;
  return { ...sessions[0].figures, throughput: receivers[0].throughput };
}

const late = (by, rate = '2%') => ({ reorder: { rate, by } });

test.each(['cubic', 'bbr', 'dctcp'])('once %s has seen reordering, it waits a quarter of a round trip', (variant) => {
  expect(over(late('20ms'), { variant })).toMatchObject({ retransmissions: 0, fastRetransmits: 0, timeouts: 0 });
});

test('the cut for the first late packet is taken back', () => {
  const { fastRetransmits, meanWindow } = over(late('20ms'), { initialWindow: 100 }, '0s');
  expect(fastRetransmits).toBeGreaterThan(0);
  // A cut that stood would leave 70, for some seconds.
  expect(meanWindow).toBeGreaterThan(99);
});

test('needless repeats widen the wait, until it covers packets that are most of a round trip late', () => {
  expect(over(late('80ms'), {}, '0s').retransmissions).toBeGreaterThan(0);
  expect(over(late('80ms'))).toMatchObject({ retransmissions: 0, meanWindow: 100 });
});

test.each([late('20ms'), late('60ms', '10%')])('a real loss still cuts the window on a path with %j', (path) => {
  // The model of Mathis and others gives a window of 1.22 / sqrt(p), which is 12.
  const { meanWindow } = over({ ...path, loss: '1%' });
  expect(meanWindow).toBeGreaterThan(8);
  expect(meanWindow).toBeLessThan(18);
});

test('copies of data and of ACKs, and ACKs out of order, cost nothing', () => {
  const run = over({ duplicate: '20%', reverse: { duplicate: '20%', ...late('20ms', '20%') } });
  expect(run).toMatchObject({ retransmissions: 0, meanWindow: 100 });
  expect(run.throughput / 8e6).toBeGreaterThan(0.9);
  expect(run.throughput / 8e6).toBeLessThanOrEqual(1);
});

test('without SACK it takes late packets for lost ones, as in ns-2', () => {
  expect(over(late('20ms'), { variant: 'newreno' }).fastRetransmits).toBeGreaterThan(0);
});
