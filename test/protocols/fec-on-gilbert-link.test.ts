import { expect, test } from 'vitest';
import * as z from 'zod';
import { MILLISECOND } from '../../core/time.ts';
import { blockFailure } from '../../protocols/layered-fec/gilbert.ts';
import { sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

function overLink(channel, session, options = {}) {
  const link = { bandwidth: '100Mbps', delay: '1ms', loss: { type: 'gilbert', ...channel } };
  return simulate(sessionOverLink(session, link, { duration: '300s' }), options).summary.receivers[0];
}

/** Four standard deviations of a share among so many trials. */
function expectShare(measured: number, expected: number, trials: number) {
  expect(Math.abs(measured - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / trials));
}

/** Sends blocks back to back, as the model assumes. */
function plainBlocks(length: number) {
  return {
    name: 'blocks',
    description: '',
    delivery: 'unicast',
    params: z.strictObject({}),
    sender(host) {
      const timer = host.timer(() => {
        host.sendData(1, 100);
        timer.start(MILLISECOND);
      });
      timer.start(0);
      return {};
    },
    receiver() {
      const arrived = Array(Math.floor(290_000 / length)).fill(0);
      return {
        onData: ({ sequence }) => sequence < arrived.length * length && arrived[Math.floor(sequence / length)]++,
        figures: () => ({ blocks: arrived.length, failed: arrived.filter((count) => count < 8).length }),
      };
    },
  };
}

test.each([
  [0.3, 0.05, 12],
  [0.3, 0.05, 24],
  [0.85, 0.09, 12],
])('a link with p = %d and q = %d fails as many blocks of %d as the model says', (badToGood, goodToBad, length) => {
  const channel = { badToGood, goodToBad };
  const { blocks, failed } = overLink(channel, { protocol: 'blocks' }, { protocols: [plainBlocks(length)] }).figures;
  expectShare(failed / blocks, blockFailure(channel, length, 8), blocks);
});

const pinned = (initialProtection: number) => ({
  protocol: 'layered-fec',
  params: { layers: ['2Mbps'], initialProtection, adapt: false },
});

test.each([
  [1, 10, 0.03],
  [3, 12, 0.1],
  [6, 19, 0.3],
])("FEC level %d fails as many blocks as the model says on its channel of the paper's table", (level, length, loss) => {
  const channel = { badToGood: 1 - loss, goodToBad: loss };
  const { figures, residualLoss } = overLink(channel, pinned(level));
  expectShare(figures.blockFailure, blockFailure(channel, length, 8), figures.blocks);
  expect(residualLoss).toBeLessThan(0.005);
});

test('without FEC all that the link loses stays lost, and the receiver estimates the link', () => {
  const { figures, residualLoss, lossRate } = overLink({ badToGood: 0.3, goodToBad: 0.05 }, pinned(0));
  expect(residualLoss).toBeCloseTo(lossRate, 3);
  // The estimate rests on the last few thousand packets.
  expectShare(figures.channel.badToGood, 0.3, 500);
  expectShare(figures.channel.goodToBad, 0.05, 3000);
});
