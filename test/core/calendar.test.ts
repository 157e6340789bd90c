import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Calendar } from '../../core/calendar.ts';

const WIDTH = 1000;

test('each window comes out by time and then by link, and one link keeps its order', () => {
  // Times may be spread or all alike, and windows 1,024 apart take each other's place among the recent.
  const event = (spread) => fc.tuple(fc.constantFrom(0, 0, 0, 1, 1024), fc.nat(spread), fc.nat(3));
  const batch = fc
    .constantFrom(0, 5, WIDTH - 1)
    .chain((spread) => fc.array(event(spread), { maxLength: 400, size: 'max' }));
  fc.assert(
    fc.property(fc.array(batch, { maxLength: 3 }), (batches) => {
      const calendar = new Calendar(WIDTH);
      for (const [round, events] of batches.entries()) {
        const added = events.map(([window, offset, link], identity) => {
          return { time: (5e6 * round + window) * WIDTH + offset, link, identity };
        });
        for (const packet of added) calendar.add(packet.time, 0, packet.link, packet);
        const taken = [];
        for (let start = calendar.nextWindowStart; start < Infinity; start = calendar.nextWindowStart) {
          const head = calendar.sort(calendar.takeWindow(), start);
          for (let slot = head; slot >= 0; slot = calendar.next[slot]) taken.push(calendar.packet[slot].identity);
        }
        expect(taken).toEqual(added.sort((a, b) => a.time - b.time || a.link - b.link).map(({ identity }) => identity));
      }
    }),
    { numRuns: 60 },
  );
});
