// Forms that people guess for a key, and that its schema does not take.
import { expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { oneLink } from '../support/networks.ts';

const withKeys = (link, rest) => ({ ...oneLink(link, { rate: '100kbps' }), ...rest });

test.each([
  [{ loss: [17, 40] }, {}, /loss: to lose chosen packets, write loss: { type: list/],
  [{ loss: { packets: [17] } }, {}, /packets: needs its type; .*{ type: list/],
  [{}, { routing: true }, /routing: .*write { convergence: 200ms }/],
  [{}, { routing: '1s' }, /routing: .*write { convergence: 200ms }/],
])('%j %j is one mistake, and the message has the right form', (link, rest, message) => {
  expect(() => loadScenario(withKeys(link, rest))).toThrow(
    expect.objectContaining({ problems: [expect.objectContaining({ message: expect.stringMatching(message) })] }),
  );
});
