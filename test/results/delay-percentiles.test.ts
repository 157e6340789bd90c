import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineProtocol, MILLISECOND } from '../../index.ts';
import { DelayTable } from '../../services/receiver/delay-table.ts';
import { audience } from '../support/audiences.ts';
import { simulate } from '../support/simulate.ts';

function expectWithinOnePercent(found, delays) {
  const sorted = Float64Array.from(delays).sort();
  for (const percent of [50, 95, 99]) {
    const exact = sorted[Math.ceil((percent * sorted.length) / 100) - 1];
    expect(Math.abs(found[`p${percent}`] / exact - 1)).toBeLessThan(0.01);
  }
  expect(found.max).toBe(sorted.at(-1));
}

test("each seat's percentiles are within 1% of the exact ones, from a nanosecond to days", () => {
  const delay = fc.double({ min: 0, max: 49, noNaN: true }).map((power) => Math.round(2 ** power));
  const delays = fc.array(fc.oneof(delay, fc.integer({ min: 1, max: 1e9 })), {
    minLength: 1,
    maxLength: 300,
    size: 'max',
  });
  fc.assert(
    fc.property(fc.array(delays, { minLength: 1, maxLength: 3 }), (seats) => {
      const table = new DelayTable(seats.length);
      for (const [seat, own] of seats.entries()) for (const one of own) table.add(seat, one);
      for (const [seat, own] of seats.entries()) expectWithinOnePercent(table.percentiles(seat, own.length), own);
    }),
  );
});

test('the summary has the percentiles of the packets that each receiver got after the warm-up', () => {
  const delays = new Map();
  const bursts = defineProtocol({
    name: 'bursts',
    description: 'Fills a queue now and then',
    delivery: 'multicast',
    params: z.strictObject({}),
    sender(host) {
      const timer = host.timer(() => {
        for (let left = 30 * host.random.next() ** 3; left > 0; left--) host.sendData(1, 1000);
        timer.start(100 * MILLISECOND);
      });
      timer.start(0);
      return {};
    },
    receiver(host) {
      host.join(1);
      const own = delays.get(host.name) ?? delays.set(host.name, []).get(host.name);
      return { onData: ({ sentAt }) => void (host.now >= 5e9 && own.push((host.now - sentAt) / 1e9)) };
    },
  });
  const line = { bandwidth: { uniform: ['500kbps', '5Mbps'] }, jitter: '20ms', loss: { rate: '2%' } };
  const source = audience(8, { protocol: 'bursts', churn: { stay: '20s', away: '2s' } }, line, { warmup: '5s' });
  const { receivers } = simulate(source, { protocols: [bursts] }).summary;
  expect(receivers.length).toBe(8);
  for (const { host, delay, packets } of receivers) {
    expect(packets).toBe(delays.get(host).length);
    expectWithinOnePercent(delay, delays.get(host));
  }
});
