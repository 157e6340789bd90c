import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineProtocol } from '../../core/protocol.ts';
import { sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

/** Level 2 is the best that the link allows. `plan` has the level to take at each second. */
function convergenceTime(plan) {
  const scripted = defineProtocol({
    name: 'scripted',
    description: 'Takes the levels of a plan',
    delivery: 'multicast',
    params: z.strictObject({}),
    levelRates: () => [1e6, 2e6, 20e6],
    sender: () => ({}),
    receiver(host) {
      for (const [at, level] of Object.entries(plan)) host.timer(() => host.setLevel(level)).start(at * 1e9);
      return {};
    },
  });
  const scenario = sessionOverLink({ protocol: 'scripted' }, {}, { duration: '200s' });
  return simulate(scenario, { protocols: [scripted] }).summary.receivers[0].convergenceTime;
}

test.each([
  ['stays', { 0: 1, 10: 2 }, 10],
  ['tries a higher level now and then', { 0: 1, 10: 2, 20: 3, 22: 2, 90: 3, 95: 2, 198: 3 }, 10],
  ['falls back once before it stays', { 0: 1, 10: 2, 39: 1, 50: 2 }, 50],
  ['falls back once after it has settled', { 0: 1, 10: 2, 41: 1, 50: 2 }, 10],
  ['never gets there', { 0: 1 }, null],
  ['passes through and stays above', { 0: 1, 10: 2, 20: 3 }, null],
  ['settles, and then stays above', { 0: 1, 10: 2, 160: 3 }, null],
  ['comes down after a long stay above', { 0: 1, 10: 2, 20: 3, 100: 2 }, 100],
  ['is mostly above', { 100: 2, 101: 3, 125: 2, 126: 3, 150: 2, 151: 3, 175: 2, 176: 3 }, null],
])('the convergence time of a receiver that %s', (_, plan, expected) => {
  expect(convergenceTime(plan)).toBe(expected);
});
