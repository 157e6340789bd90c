// Applications on hosts' ports. The test stands in for the outside program, and calls its ports at exact times.
import { expect, test } from 'vitest';
import { MILLISECOND as MS } from '../../core/time.ts';
import { Emulation } from '../../engine/emulation.ts';
import { hostAddress, writeChecksum } from '../../protocols/ip/datagram.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { withDetour } from '../support/networks.ts';
import { simulateNetwork } from '../support/simulate.ts';

const OUTAGE = { at: '1s', for: '1s', link: 'short', set: { up: false } };
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const idOf = ({ nodes }, name) => nodes.find((node) => node.name === name).id;

/** Makes each call at its time in milliseconds, and gives what came out at `host` within 5 s. */
function outputsAt(host, network, calls) {
  const outputs = [];
  const onObservation = ({ node, time, payload }) =>
    node === idOf(network, host) && outputs.push({ at: time / MS, payload });
  const run = new Emulation(network, { onObservation });
  run.keepInStep();
  for (const [at, call] of calls) run.obey(call, at * MS);
  run.advance(5000 * MS);
  return outputs;
}

/** The round trips in milliseconds of pings from `client` to `idle`, by the time at which each was sent. */
function roundTrips(scenario, times) {
  const { network } = loadScenario(scenario, { programs: ['client'] });
  const [client, idle] = ['client', 'idle'].map((name) => idOf(network, name));
  const flow = network.flows.find(({ sender, receivers }) => sender === client && receivers.has(idle)).id;
  const ping = (time) => {
    const payload = Buffer.from('4500001c00000000400100000000000000000000' + '0800000000000000', 'hex');
    payload.writeUInt32BE(hostAddress(client), 12);
    payload.writeUInt32BE(hostAddress(idle), 16);
    payload.writeUInt16BE(time, 26);
    writeChecksum(payload, 20, 28, 22);
    return [time, { type: 'send', node: client, flow, group: 0, payload }];
  };
  const replies = outputsAt('client', network, times.map(ping));
  const sentAt = ({ payload }) => Buffer.from(payload).readUInt16BE(26);
  return Object.fromEntries(replies.map((reply) => [sentAt(reply), Math.round(reply.at - sentAt(reply))]));
}

/** The numbers that come out of a gateway which is sent one every 10 ms, from 100 ms to 3 s. */
function throughGateway(receivers, rest, access = {}) {
  const sessions = [{ protocol: 'udp', sender: 'server', receivers }];
  const { network } = loadScenario(withDetour({ duration: '5s', sessions, ...rest }, access));
  const send = { type: 'send', node: idOf(network, 'server'), flow: 0, group: 1 };
  const calls = range(10, 300).map((number) => [10 * number, { ...send, payload: Buffer.from(`${number}`) }]);
  return outputsAt('client', network, calls).map(({ payload }) => Number(payload.toString()));
}

test('one application in the middle passes a stream on to many hosts', () => {
  const stream = { protocol: 'cbr', params: { rate: '80kbps', packetSize: 1000 }, stop: '9s' };
  const { network } = loadScenario({
    duration: '10s',
    routers: ['router'],
    hosts: ['origin', 'middle', { name: 'viewer', count: 3 }],
    links: ['origin', 'middle', 'viewer'].map((to) => ({ from: 'router', to, bandwidth: '1Gbps', delay: '10ms' })),
    sessions: [
      { ...stream, sender: 'origin', receivers: ['middle'] },
      ...[1, 2, 3].map((n) => ({ ...stream, name: `${n}`, sender: 'middle', receivers: [`viewer-${n}`], stop: '10s' })),
    ],
  });
  const copier = () => {
    const ports = [];
    return {
      sender: (port) => (ports.push(port), {}),
      receiver: () => ({ onData: ({ size }) => ports.forEach((port) => port.sendData(1, size / 2)) }),
    };
  };
  const applicationFor = (node) => (node === idOf(network, 'middle') ? copier() : undefined);
  const { records } = simulateNetwork({
    ...network,
    sessions: [{ ...network.sessions[0], applicationFor }],
    flows: network.flows.map((flow) => ({ ...flow, session: 0 })),
  });
  const received = records.nodes.flatMap(({ receivers }) => receivers.map(({ reception }) => reception.bytes));
  // Ten packets a second for 9 s.
  expect(received).toEqual([90_000, 45_000, 45_000, 45_000]);
});

test('a ping goes round a failure after the convergence time, and back after the repair', () => {
  const answered = roundTrips(withDetour({ events: [OUTAGE] }), [900, 1010, 1190, 1210, 2100, 2210]);
  expect(answered).toEqual({ 900: 14, 1210: 84, 2100: 84, 2210: 14 });
});

test('a repeating outage that begins within the duration ends, though the run has gone past that', () => {
  const events = [{ at: '500ms', for: '800ms', every: '1s', link: 'access', set: { up: false } }];
  const answered = roundTrips(withDetour({ duration: '2s', events }), [400, 600, 1400, 1600, 2200, 2400, 2600]);
  expect(answered).toEqual({ 400: 14, 1400: 14, 2400: 14, 2600: 14 });
});

test("a gateway's unicast stream lacks what was sent into a failure before the routes moved", () => {
  const numbers = throughGateway(['client'], { events: [OUTAGE] });
  // Datagram 100 reaches the dead link at 1,001 ms, and 120 at 1,201 ms.
  expect(numbers.toSorted((a, b) => a - b)).toEqual([...range(10, 100), ...range(120, 300)]);
});

test("a gateway's multicast stream comes back once the join has gone round, and nothing comes twice", () => {
  const numbers = throughGateway(['client', 'idle'], { events: [OUTAGE] });
  // The join leaves b at 1,200 ms, and reaches a 40 ms later.
  expect(numbers.filter((number) => number < 200)).toEqual([...range(10, 100), ...range(124, 200)]);
  expect(new Set(numbers).size).toBe(numbers.length);
  expect(numbers.slice(-50)).toEqual(range(250, 300));
});

test("a gateway's program gets a link's copies, and its late packets late", () => {
  const twice = range(10, 300).flatMap((number) => [number, number]);
  expect(throughGateway(['client'], {}, { duplicate: '100%' })).toEqual(twice);
  const numbers = throughGateway(['client'], {}, { reorder: { rate: '20%', by: '25ms' } });
  expect(numbers).not.toEqual(range(10, 300));
  expect(numbers.toSorted((a, b) => a - b)).toEqual(range(10, 300));
});
