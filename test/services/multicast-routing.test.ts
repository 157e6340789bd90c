import { expect, test } from 'vitest';
import * as z from 'zod';
import { MILLISECOND, SECOND } from '../../core/time.ts';
import { outage } from '../support/networks.ts';
import { linkOf, simulate } from '../support/simulate.ts';

/** Sends every 10 ms. Its receivers are members from 1 s to 2 s. */
const visit = {
  name: 'visit',
  description: '',
  delivery: 'multicast',
  params: z.object({}),
  sender(host) {
    const timer = host.timer(() => {
      host.sendData(1, 125);
      timer.start(10 * MILLISECOND);
    });
    timer.start(5 * MILLISECOND);
    return {};
  },
  receiver(host) {
    const sent = [];
    host.timer(() => host.join(1)).start(SECOND);
    host.timer(() => host.leave(1)).start(2 * SECOND);
    return { onData: ({ sentAt }) => sent.push(sentAt / MILLISECOND), figures: () => ({ first: sent[0] }) };
  },
};

const link = (from, to, delay = '10ms') => ({ from, to, bandwidth: '100Mbps', delay });
const tree = (count, events = []) => ({
  duration: '5s',
  routers: ['core', 'edge'],
  hosts: ['source', 'bystander', { name: 'member', count }],
  links: [
    link('source', 'core', '100ms'),
    link('core', 'edge', '50ms'),
    link('edge', 'member'),
    link('edge', 'bystander'),
  ],
  sessions: [{ protocol: 'visit', sender: 'source', receivers: ['member'] }],
  events,
});
const run = (scenario, runOptions) => simulate(scenario, { protocols: [visit] }, runOptions).summary;

test.for([1, 2, 50])('a packet crosses a link once with %i members behind it, and no link without any', (count) => {
  const summary = run(tree(count));
  expect(linkOf(summary, 'source', 'core').offered).toBe(100);
  expect(linkOf(summary, 'edge', 'bystander').offered).toBe(0);
  expect(linkOf(summary, 'core', 'edge').offered).toBe(linkOf(run(tree(1)), 'core', 'edge').offered);
});

test("joins and leaves take each link's delay, and nothing is sent after the last leave", () => {
  const sent = [];
  const summary = run(tree(3), { capture: [0], onObservation: ({ packet }) => sent.push(packet.sentAt / MILLISECOND) });
  // Both reach the sender 160 ms after they are made.
  expect([sent[0], sent.at(-1)]).toEqual([1165, 2155]);
  expect(summary.receivers.map(({ figures }) => figures.first)).toEqual([1165, 1165, 1165]);
});

test('a join waits out an outage', () => {
  const events = outage({ from: 'core', to: 'edge' }, '0.5s', '1.5s');
  expect(run(tree(1, events)).receivers[0].figures.first).toBe(1655);
});

test('unicast takes the fewest hops, then the least delay, and never passes through a host', () => {
  const { summary } = simulate({
    duration: '1s',
    routers: ['near', 'slow', 'quick', 'long1', 'long2', 'far'],
    hosts: ['a', 'b', 'shortcut'],
    links: [
      link('a', 'near'),
      link('far', 'b'),
      link('a', 'shortcut'),
      link('shortcut', 'b'),
      link('near', 'slow', '30ms'),
      link('slow', 'far'),
      link('near', 'quick', '20ms'),
      link('quick', 'far'),
      link('near', 'long1', '1ms'),
      link('long1', 'long2', '1ms'),
      link('long2', 'far', '1ms'),
    ],
    sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['b'] }],
  });
  const used = summary.links.filter(({ offered }) => offered > 0).map(({ from, to }) => `${from}>${to}`);
  expect(used.sort()).toEqual(['a>near', 'far>b', 'near>quick', 'quick>far']);
});
