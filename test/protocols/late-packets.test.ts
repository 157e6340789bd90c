// What protocols make of packets that come late or twice.
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { defineProtocol } from '../../core/protocol.ts';
import { sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

const MS = 1e6;
const DISORDER = { reorder: { rate: '5%', by: '30ms' }, duplicate: '20%' };

/** What a receiver is told of 5,000 packets, one in each millisecond. */
function told(link, takesLateData) {
  const heard = { data: [], late: [], lost: 0, lostAfterFirstSecond: 0 };
  const probe = defineProtocol({
    name: 'probe',
    description: 'A probe',
    delivery: 'unicast',
    params: z.strictObject({}),
    sender(host) {
      for (let packet = 0; packet < 5000; packet++) host.timer(() => host.sendData(0, 1000)).start(packet * MS);
      return {};
    },
    receiver: (host) => ({
      onData({ sequence }, lost) {
        heard.data.push(sequence);
        heard.lost += lost;
        if (host.now > 1000 * MS) heard.lostAfterFirstSecond += lost;
      },
      ...(takesLateData && { onLateData: ({ sequence }) => void heard.late.push(sequence) }),
    }),
  });
  const { summary } = simulate(sessionOverLink({ protocol: 'probe' }, link), { protocols: [probe] });
  return { ...heard, link: summary.links[0] };
}

test('onData alone gets every copy, and a late packet counts as lost', () => {
  const { data, lost, link } = told(DISORDER, false);
  expect(data).toHaveLength(5000 + link.duplicated);
  expect(lost).toBeCloseTo(link.reordered, -1);
});

describe('with onLateData', () => {
  test('each packet comes once, and a late one is no loss once the path is known', () => {
    const { data, late, lostAfterFirstSecond, link } = told(DISORDER, true);
    expect([...data, ...late].sort((a, b) => a - b)).toEqual([...Array(5000).keys()]);
    expect(data).toEqual(data.toSorted((a, b) => a - b));
    expect(late.length).toBeCloseTo(link.reordered, -1);
    expect(lostAfterFirstSecond).toBe(0);
  });

  test('a real loss still counts', () => {
    const loss = { type: 'list', packets: [2000, 2001, 3000, 4000] };
    expect(told({ ...DISORDER, loss }, true).lostAfterFirstSecond).toBe(4);
    expect(told({ loss }, true)).toMatchObject({ lost: 4, late: [] });
  });
});

function viewer(protocol, link) {
  const queue = protocol === 'wmfc' ? { type: 'red', ecn: true, limit: 30 } : 30;
  const path = { bandwidth: '1.5Mbps', delay: '20ms', queue, ...link };
  return simulate(sessionOverLink({ protocol }, path, { duration: '80s', warmup: '40s' })).summary.receivers[0];
}

test.each(['gcc', 'nada', 'strata', 'simulcast', 'wmfc', 'wmfc-loss', 'layered-fec'])(
  '%s keeps its rate on a path that reorders and duplicates both ways',
  (protocol) => {
    const [plain, disordered] = [{}, { ...DISORDER, reverse: DISORDER }].map((link) => viewer(protocol, link));
    expect(disordered.throughput / plain.throughput).toBeGreaterThan(0.8);
    expect(disordered.lossRate).toBeLessThan(plain.lossRate + 0.05);
  },
);

describe('layered-fec', () => {
  const params = { adapt: false, initialLayers: 1, initialProtection: 0 };
  const run = (link) =>
    simulate(sessionOverLink({ protocol: 'layered-fec', params }, link, { duration: '60s', warmup: '20s' })).summary
      .receivers[0];

  test('does not give up a block for a late packet', () => {
    expect(run({ reorder: { rate: '20%', by: '60ms' } })).toMatchObject({ residualLoss: 0 });
  });

  test('repairs nothing with a copy', () => {
    const [plain, doubled] = [{}, { duplicate: '50%' }].map((link) => run({ loss: '10%', ...link }));
    expect(doubled.residualLoss).toBe(plain.residualLoss);
    expect(plain.residualLoss).toBeCloseTo(0.1, 1);
  });
});
