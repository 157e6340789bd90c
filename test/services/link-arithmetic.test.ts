import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oneLink, outage } from '../support/networks.ts';
import { randomScenario } from '../support/random-scenario.ts';
import { linkOf, simulate } from '../support/simulate.ts';

const run = (...scenario) => {
  const { summary } = simulate(oneLink(...scenario));
  return { link: linkOf(summary, 'a', 'b'), receiver: summary.receivers[0] };
};

test('2 Mb/s into 1.5 Mb/s gives the throughput, drops and queue of ns-2', () => {
  const { link, receiver } = run(
    { bandwidth: '1.5Mbps', queue: { limit: 20 } },
    { rate: '2Mbps' },
    { duration: '110s', warmup: '10s' },
  );
  // ns-2.35: 1.500 Mb/s, 6,250 of 25,000 dropped, 19.6 packets waiting.
  expect(receiver.throughput / 1e6).toBeCloseTo(1.5, 3);
  expect(link.offered).toBe(25_000);
  expect(link.queueDrops / link.offered).toBeCloseTo(0.25, 3);
  expect(Math.abs(link.meanQueue - 19.6)).toBeLessThan(0.15);
  expect(link.utilization).toBeCloseTo(1, 3);
  expect(receiver.lostTo).toEqual({ queue: receiver.lost, channel: 0, down: 0 });
});

test('a packet takes its serialisation time plus the delay', () => {
  const { receiver } = run({ bandwidth: '1Mbps', delay: '25ms' }, { rate: '100kbps', packetSize: 500 });
  expect(receiver.meanDelay).toBeCloseTo(0.004 + 0.025, 9);
});

test('a long, fast link drops nothing, however many packets are in flight', () => {
  const { link } = run(
    { bandwidth: '1Gbps', delay: '1s', queue: { limit: 1 } },
    { rate: '800Mbps' },
    { duration: '2s' },
  );
  expect(link.queueDrops).toBe(0);
  expect(Math.abs(link.inFlight - 100_000)).toBeLessThanOrEqual(1);
  expect(link.delivered + link.inFlight).toBe(200_000);
});

test.for([
  ['its transitions', { goodToBad: 0.01, badToGood: 0.25 }, 0.01 / 0.26],
  ['its rate and burst', { rate: '5%', burst: 4 }, 0.05],
])('Gilbert loss given by %s loses its stationary share in bursts of 4', ([, loss, share]) => {
  const { link, receiver } = run({ loss: { type: 'gilbert', ...loss } }, { rate: '8Mbps' }, { duration: '600s' });
  // Over 600,000 packets the standard errors are 0.0007 and 0.05.
  expect(Math.abs(link.channelLosses / link.offered - share)).toBeLessThan(0.002);
  expect(Math.abs(link.channelLosses / link.lossBursts - 4)).toBeLessThan(0.15);
  expect(receiver.lostTo.channel).toBe(receiver.lost);
});

test('Gilbert states lose with their own probabilities', () => {
  const loss = { type: 'gilbert', goodToBad: 0.1, badToGood: 0.3, lossInBad: 0.5, lossInGood: 0.02 };
  const { link } = run({ loss }, { rate: '8Mbps' }, { duration: '100s' });
  expect(link.channelLosses / link.offered).toBeCloseTo(0.25 * 0.5 + 0.75 * 0.02, 2);
});

test('Bernoulli loss is independent, and spares the way back', () => {
  const scenario = oneLink({ loss: { type: 'bernoulli', rate: '10%' } }, { rate: '8Mbps' }, { duration: '100s' });
  scenario.sessions.push({ name: 'back', protocol: 'cbr', sender: 'b', receivers: ['a'] });
  const [there, back] = simulate(scenario).summary.links;
  expect(there.channelLosses / there.offered).toBeCloseTo(0.1, 2);
  expect(there.channelLosses / there.lossBursts).toBeCloseTo(1 / 0.9, 1);
  expect(back).toMatchObject({ offered: 12_500, channelLosses: 0 });
});

test('retries leave the loss rate to the power of the tries, and take the time of each', () => {
  const { link } = run({ loss: { rate: 0.3, retries: 2 } }, { rate: '4Mbps' }, { duration: '200s' });
  expect(Math.abs(link.channelLosses / link.offered - 0.027)).toBeLessThan(0.002);
  expect(link.retries / link.offered).toBeCloseTo(0.3 + 0.09, 2);
  expect(link.utilization).toBeCloseTo(0.4 * 1.39, 2);
});

test('jitter adds half its range on average, and never reorders', () => {
  expect(run({ jitter: '8ms' }, { rate: '400kbps' }, { duration: '200s' }).receiver.meanDelay).toBeCloseTo(0.0148, 3);
  const arrivals = [];
  const onObservation = ({ packet }) => arrivals.push(packet.sequence);
  simulate(oneLink({ jitter: '50ms' }, { rate: '8Mbps' }, { duration: '2s' }), {}, { capture: [0], onObservation });
  expect(arrivals.length).toBeGreaterThan(1900);
  expect(arrivals).toEqual([...arrivals.keys()]);
});

test('a change of bandwidth applies from its time', () => {
  const events = [{ at: '4s', link: { from: 'a', to: 'b' }, set: { bandwidth: '500kbps' } }];
  const { receiver } = run({ bandwidth: '2Mbps' }, { rate: '4Mbps' }, { events });
  expect(receiver.throughput / 1e6).toBeCloseTo((4 * 2 + 6 * 0.5) / 10, 2);
  expect(receiver.pathCapacity).toBe((4 * 2e6 + 6 * 0.5e6) / 10);
});

test('a link that goes down loses what it holds and what it is offered, until it is up', () => {
  const events = outage(0, '3s', '5s');
  const { link, receiver } = run({ delay: '100ms' }, { rate: '800kbps' }, { events });
  // 100 packets a second: 200 during the outage, and the 10 that were on the wire.
  expect(link.downDrops).toBe(210);
  expect(receiver.lostTo).toEqual({ queue: 0, channel: 0, down: 210 });
  expect(receiver.worstLoss[10]).toBeCloseTo(210 / 990, 2);
});

test('RED holds its mean queue where its drop probability matches the overload', () => {
  const queue = { type: 'red', limit: 200, minThreshold: 20, maxThreshold: 80, maxProbability: 0.1 };
  const { link } = run(
    { bandwidth: '9Mbps', queue },
    { rate: '10Mbps', jitter: true },
    { duration: '60s', warmup: '20s' },
  );
  // Evenly spaced drops come twice as often as the base probability (Floyd and Jacobson, section 7),
  // so shedding 10% takes about 0.05: half way between the thresholds.
  expect(link.queueDrops / link.offered).toBeCloseTo(0.1, 2);
  expect(Math.abs(link.meanQueue - 50)).toBeLessThan(3);
});

test('RED with ECN marks the packets that can take a mark, and drops the others', () => {
  const queue = { type: 'red', limit: 200, minThreshold: 5, maxThreshold: 100, ecn: true };
  const tcpOver = (ecn) => {
    const sessions = [{ protocol: 'tcp', sender: 'a', receivers: ['b'], params: { ecn } }];
    return run({ bandwidth: '2Mbps', queue }, {}, { sessions, duration: '80s', warmup: '20s' }).link;
  };
  const [capable, plain] = [tcpOver(true), tcpOver(false)];
  expect([capable.queueDrops, plain.marked]).toEqual([0, 0]);
  expect(Math.min(capable.marked, plain.queueDrops)).toBeGreaterThan(10);
});

test('on any network, what a link was offered it delivered, dropped, lost or still holds', () => {
  fc.assert(
    fc.property(randomScenario, (scenario) => {
      const { summary } = simulate({ ...scenario, warmup: '0s' });
      for (const { offered, delivered, queueDrops, downDrops, channelLosses, inFlight } of summary.links) {
        expect(delivered + queueDrops + downDrops + channelLosses + inFlight).toBe(offered);
      }
      // The nodes count their arrivals themselves, so this ties the links' books to what really came.
      expect(summary.links.reduce((sum, { delivered, duplicated }) => sum + delivered + duplicated, 0)).toBe(
        summary.run.packetHops,
      );
      for (const { lost, lostTo } of summary.receivers)
        expect(lostTo.queue + lostTo.channel + lostTo.down).toBeLessThanOrEqual(lost);
    }),
    { numRuns: 60 },
  );
});
