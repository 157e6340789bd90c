// Linux keeps a connection's packets in its socket while the host's own link is busy (TCP Small Queues).
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.ts';
import { outage, sessionOverLink } from '../support/networks.ts';
import { linkOf, simulate } from '../support/simulate.ts';

const CUBIC = { variant: 'cubic', startWithin: '0s' };
const QUEUES = ['droptail', 'red', 'codel', 'fq-codel', 'pie', 'dualpi2', 'priority'];
const folder = new URL('../digest-cases', import.meta.url).pathname;

function behindUplink(uplink, params = {}) {
  const { summary } = simulate({
    duration: '60s',
    warmup: '30s',
    routers: ['r'],
    hosts: ['server', 'viewer'],
    links: [
      { from: 'server', to: 'r', bandwidth: '1Gbps', delay: '1ms', ...uplink },
      { from: 'r', to: 'viewer', bandwidth: '20Mbps', delay: '75ms', queue: 400 },
    ],
    sessions: [{ protocol: 'dash', sender: 'server', receivers: ['viewer'], params }],
  });
  return { drops: linkOf(summary, 'server', 'r').queueDrops, ...summary.receivers[0].figures };
}

/** One endless flow, whose bottleneck is its host's own link. */
function ownLink(link, params = {}, rest = {}) {
  const scenario = sessionOverLink({ protocol: 'tcp', params: { ...CUBIC, ...params } }, link, rest);
  const { summary } = simulate({ warmup: '2s', ...scenario }, { folder });
  return { ...linkOf(summary, 'a', 'b'), ...summary.sessions[0].figures, summary };
}

describe('a server on a clean path', () => {
  test.each(QUEUES)('drops none of its bursts in a queue of type %s, and plays the top rate', (type) => {
    expect(behindUplink({ queue: { type, limit: 50 } })).toMatchObject({ drops: 0, meanBitrate: 4.3e6 });
  });

  test('drops them without smallQueues', () => {
    expect(behindUplink({}, { smallQueues: false }).drops).toBeGreaterThan(0);
  });
});

describe("a flow whose bottleneck is its host's link fills it, and loses nothing there", () => {
  test.each([
    ...QUEUES.map((type) => [{ queue: type }, {}]),
    [{ queue: 0 }, {}],
    [{ queue: 1 }, {}],
    [{ queue: { limitBytes: 2500 } }, {}],
    [{ bandwidth: '200kbps', queue: 'codel' }, {}],
    [{ trace: 'links.trace', queue: 5 }, {}],
    [{ loss: { type: 'bernoulli', rate: 0.2, retries: 12 }, queue: 5 }, {}],
    [{}, { variant: 'dctcp' }],
    [{}, { delayedAck: true }],
    [{}, { variant: 'newreno', smallQueues: true }],
  ])('%j %j', (link, params) => {
    const { queueDrops, utilization, retransmissions } = ownLink(link, params);
    expect([queueDrops, retransmissions]).toEqual([0, 0]);
    expect(utilization).toBeGreaterThan(0.99);
  });

  test.each([50, 30, '40kB'])('BBR has the packets ready for bursts of grants, with a queue of %s', (queue) => {
    // Ten grants every 60 ms are 2 Mb/s. A paced sender with only two packets waiting would use a fifth of that.
    const trace = join(scratchFolder(), 'bursts');
    writeFileSync(trace, '60\n'.repeat(10));
    const { queueDrops, utilization } = ownLink({ trace, queue }, { variant: 'bbr' });
    expect(queueDrops).toBe(0);
    expect(utilization).toBeGreaterThan(0.85);
  });

  test('its window stays within twice what the path holds', () => {
    // 10 Mb/s for 20 ms are 25 packets, and up to four more are on the wire or waiting.
    expect(ownLink({}, {}, { duration: '30s' }).meanWindow).toBeLessThan(2 * 29);
  });

  test('through changes of rate and an outage', () => {
    const events = [{ at: '1s', link: 0, set: { bandwidth: '1Mbps' } }, ...outage(0, '3s', '4s')];
    events.push({ at: '5s', link: 0, set: { bandwidth: '20Mbps' } });
    const over = (warmup) => ownLink({ queue: 5 }, {}, { events, warmup, duration: '20s' });
    expect(over('0s').queueDrops).toBe(0);
    expect(over('16s').utilization).toBeGreaterThan(0.99);
  });

  test("ns-2's variants fill that queue, as they do in ns-2", () => {
    expect(ownLink({}, { variant: 'newreno' }).queueDrops).toBeGreaterThan(0);
  });
});

describe('flows from one host', () => {
  function share(sessions, link = {}, count = 1) {
    const { summary } = simulate({
      duration: '20s',
      routers: ['r'],
      hosts: ['server', { name: 'client', count }],
      links: [
        { from: 'server', to: 'r', bandwidth: '10Mbps', delay: '5ms', ...link },
        { from: 'r', to: 'client', bandwidth: '100Mbps', delay: { uniform: ['1ms', '20ms'] } },
      ],
      sessions: sessions.map((session) => ({ sender: 'server', receivers: ['client'], ...session })),
    });
    return { ...linkOf(summary, 'server', 'r'), rates: summary.receivers.map(({ throughput }) => throughput / 1e6) };
  }
  const tcp = (params = {}, rest = {}) => ({ protocol: 'tcp', params: { ...CUBIC, ...params }, ...rest });
  const cbr = (rate) => ({ protocol: 'cbr', params: { rate } });

  test('take equal turns, though they are more than the queue holds and open at once', () => {
    const { queueDrops, rates } = share([tcp()], {}, 100);
    expect(queueDrops).toBe(0);
    expect(Math.min(...rates)).toBeGreaterThan(0.095);
  });

  test('leave no turn unused as they come and go', () => {
    const { queueDrops, utilization } = share([tcp({}, { churn: { stay: '1s', away: '200ms' } })], {}, 20);
    expect(queueDrops).toBe(0);
    expect(utilization).toBeGreaterThan(0.98);
  });

  test('take what constant-rate traffic leaves', () => {
    const { queueDrops, rates } = share([tcp(), cbr('8Mbps')]);
    expect(queueDrops).toBe(0);
    expect(rates[0]).toBeCloseTo(2, 1);
  });

  test("take a fair queue's share from it", () => {
    expect(share([tcp(), cbr('8Mbps')], { queue: 'fq-codel' }).rates[0]).toBeGreaterThan(4.5);
  });

  test('are not starved by one that holds nothing back', () => {
    expect(share([tcp(), tcp({ variant: 'newreno' }, { name: 'other' })]).rates[0]).toBeGreaterThan(2.5);
  });
});

describe('stations that upload', () => {
  function upload(count, cell = {}, params = {}, events = []) {
    const { summary } = simulate({
      duration: '6s',
      routers: ['ap'],
      hosts: ['server', { name: 'phone', count }],
      links: [{ from: 'ap', to: 'server', bandwidth: '1Gbps', delay: '5ms' }],
      cells: [{ name: 'hall', accessPoint: 'ap', stations: ['phone'], rate: '24Mbps', ...cell }],
      sessions: [{ protocol: 'tcp', sender: 'phone', receivers: ['server'], params: { ...CUBIC, ...params } }],
      events,
    });
    const total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);
    const uplinks = summary.links.filter(({ from }) => from.startsWith('phone'));
    return { drops: total(uplinks, 'queueDrops'), rate: total(summary.receivers, 'throughput') };
  }

  test.each([1, 4])('%i of them lose nothing in their own queues, and are as fast as with full ones', (count) => {
    const [held, free] = [true, false].map((smallQueues) => upload(count, { queue: 30 }, { smallQueues }));
    expect(held.drops).toBe(0);
    expect(free.drops).toBeGreaterThan(0);
    expect(held.rate / free.rate).toBeGreaterThan(0.95);
  });

  test('go on after an outage has emptied the queue', () => {
    const events = [false, true].map((up, index) => ({ at: `${1 + index / 2}s`, link: 'hall', set: { up } }));
    expect(upload(1, {}, {}, events).rate / upload(1).rate).toBeGreaterThan(0.7);
  });
});
