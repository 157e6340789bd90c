// A receiver's losses are the links' drops, whether or not a later packet shows them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineProtocol } from '../../core/protocol.ts';
import { TimeSeries } from '../../results/time-series.ts';
import { behindBottlenecks, oneLink, outage, sessionOverLink } from '../support/networks.ts';
import { randomScenario } from '../support/random-scenario.ts';
import { linkOf, simulate } from '../support/simulate.ts';

/** 100 packets a second. */
const STREAM = { rate: '800kbps' };
const dies = (at, link = 0) => [{ at, link, set: { up: false } }];
const dropsOf = ({ queueDrops, channelLosses, downDrops }) => ({
  queue: queueDrops,
  channel: channelLosses,
  down: downDrops,
});

test('a link that dies halfway loses half of the packets, in the bins in which it is down', () => {
  const scenario = oneLink({ delay: '1ms' }, STREAM, {
    duration: '20s',
    events: dies('10s'),
    record: { interval: '5s' },
  });
  const { network, records, summary } = simulate(scenario);
  expect(summary.receivers[0]).toMatchObject({
    packets: 1000,
    lost: 1000,
    lossRate: 0.5,
    lostTo: { queue: 0, channel: 0, down: 1000 },
    worstLoss: { 1: 1, 10: 1, 100: 0.5 },
  });
  // The last packet left at 9.99 s, and took 0.8 ms to send and 1 ms to cross.
  expect(summary.receivers[0].longestGap).toBeCloseTo(20 - 9.9918, 9);
  const series = new TimeSeries(network, records.time).receiver(records.nodes[1].receivers[0]);
  expect([...series.lost]).toEqual([0, 0, 500, 500]);
});

test('a channel that loses everything loses 100%, the packets of the last moment too', () => {
  const [receiver] = simulate(oneLink({ delay: '3s', loss: { rate: '100%' } }, STREAM)).summary.receivers;
  expect(receiver).toMatchObject({ lost: 1000, lossRate: 1, throughput: 0, meanDelay: null, longestGap: 10 });
});

test('an outage in the last seconds shows in every window', () => {
  const scenario = oneLink({ delay: '1ms' }, STREAM, { duration: '105s', events: dies('100s') });
  const [{ worstLoss }] = simulate(scenario).summary.receivers;
  expect(worstLoss).toEqual({ 1: 1, 10: 0.5, 100: 5 / 105 });
});

test.each(['simulcast', 'rlm', 'whalm', 'layered-fec', 'tcp', 'wmfc-loss'])('%s shows a long outage', (protocol) => {
  const scenario = sessionOverLink(
    { protocol },
    { bandwidth: '3Mbps' },
    { duration: '60s', events: outage(0, '20s', '40s') },
  );
  const [{ worstLoss, longestGap, lostTo }] = simulate(scenario).summary.receivers;
  expect(worstLoss[10]).toBe(1);
  expect(longestGap).toBeGreaterThanOrEqual(20);
  expect(lostTo.down).toBeGreaterThan(0);
});

test('the losses of every constant-rate receiver are the drops along its path', () => {
  fc.assert(
    fc.property(randomScenario, (random) => {
      const [{ sender, receivers }] = random.sessions;
      const sessions = [{ protocol: 'cbr', sender, receivers: receivers.slice(0, 1), params: { rate: '2Mbps' } }];
      // A dropped copy is no loss.
      const single = JSON.parse(JSON.stringify(random), (key, value) => (key === 'duplicate' ? 0 : value));
      const { summary } = simulate({ ...single, zapping: undefined, expect: undefined, warmup: '0s', sessions });
      const total = (cause) => summary.links.reduce((sum, link) => sum + dropsOf(link)[cause], 0);
      expect(summary.receivers[0].lostTo).toEqual({
        queue: total('queue'),
        channel: total('channel'),
        down: total('down'),
      });
    }),
    { numRuns: 30 },
  );
});

test('a drop counts for all behind it, and for nobody else', () => {
  const scenario = behindBottlenecks(['500kbps', '5Mbps'], 2, { protocol: 'cbr', params: STREAM });
  const { summary } = simulate({ ...scenario, duration: '20s' });
  const { queueDrops } = linkOf(summary, 'core', 'edge0');
  expect(queueDrops).toBeGreaterThan(700);
  expect(summary.receivers.map(({ lost }) => lost)).toEqual([queueDrops, queueDrops, 0, 0]);
});

test('only what is dropped between a join and a leave counts', () => {
  const visitor = defineProtocol({
    name: 'visitor',
    description: 'Is in its group from 2 s to 3 s, and from 3.2 s to 5 s, unless it stays',
    delivery: 'multicast',
    params: z.strictObject({}),
    sender(host) {
      const timer = host.timer(() => (host.sendData(1, 100), timer.start(10e6)));
      timer.start(5e6);
      return {};
    },
    receiver(host) {
      if (host.name.endsWith('-1')) return (host.join(1), {});
      for (const [index, at] of [2e9, 3e9, 3.2e9, 5e9].entries()) {
        host.timer(() => (index % 2 === 0 ? host.join(1) : host.leave(1))).start(at);
      }
      return {};
    },
  });
  const scenario = { ...behindBottlenecks(['1Mbps'], 2, { protocol: 'visitor' }), duration: '8s' };
  const set = ['links.1.delay=700ms', 'links.1.loss={ rate: 100% }'];
  const { receivers } = simulate(scenario, { protocols: [visitor], set }).summary;
  expect(receivers[1].lost).toBe(100 + 180);
});

test('a receiver that is never present has no figures, and one that is sent nothing has no loss rate', () => {
  const absent = simulate(oneLink({}, STREAM, { warmup: '5s' }), { set: ['sessions.0.stop=2s'] }).summary;
  const none = { lost: 0, lossRate: null, meanDelay: null, worstLoss: { 1: null, 10: null, 100: null } };
  expect(absent.receivers[0]).toMatchObject({ ...none, throughput: null, longestGap: null });
  expect(absent.sessions[0]).toMatchObject({ sendingRate: null, controlRate: null, jainIndex: null });

  // Its join waits for the link.
  const [cutOff] = simulate(sessionOverLink({ protocol: 'rlm' }, { up: false })).summary.receivers;
  expect(cutOff).toMatchObject({ ...none, throughput: 0, longestGap: 10 });
});
