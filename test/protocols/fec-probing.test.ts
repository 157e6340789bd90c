import { expect, test } from 'vitest';
import { SECOND } from '../../core/time.ts';
import { fullsearch } from '../../protocols/layered-fec/fullsearch.ts';
import { indexOf, partOf } from '../../protocols/layered-fec/header.ts';
import { layeredFec } from '../../protocols/layered-fec/layered-fec.ts';
import { sessionOverLink } from '../support/networks.ts';
import { mean, seeds, simulate } from '../support/simulate.ts';

// The paper's section 4.2 and table 2.
const CUMULATIVE_RATES = [300e3, 500e3, 750e3, 1000e3, 1200e3];
const BLOCK_LENGTHS = [8, 10, 11, 12, 14, 15, 19];
const PACKET_BITS = 4800;
const GROUPS = 35;

const rateOf = (layer: number, protection: number) =>
  (CUMULATIVE_RATES[Math.min(layer, 4)] * BLOCK_LENGTHS[Math.min(protection, 6)]) / 8;

function onFastLink(protocol: string, params = {}, options = {}) {
  const link = { bandwidth: '1Gbps', delay: '1ms' };
  return simulate(sessionOverLink({ protocol, params }, link, { duration: '110s', warmup: '10s' }), options).summary;
}

/** Every packet that the sender puts out in 110 s. */
const sent = [];
const listener = {
  ...layeredFec,
  name: 'listener',
  evaluate: undefined,
  receiver(host) {
    for (let group = 1; group <= GROUPS; group++) host.join(group);
    return {
      onData: ({ group, sentAt, tag, flags }) =>
        sent.push({ layer: Math.floor((group - 1) / 7), protection: (group - 1) % 7, sentAt, block: tag, flags }),
    };
  },
};
const { holdBack } = onFastLink('listener', {}, { protocols: [listener] }).sessions[0].figures;
const tenPeriods = sent.filter(({ sentAt }) => sentAt >= 9.5 * SECOND && sentAt < 109.5 * SECOND);

test('fullsearch is the share of pairs whose delay rose', () => {
  expect(fullsearch([1e6, 3e6, 2e6, 4e6, 5e6])).toBe(0.9);
  expect(fullsearch([7e6, 7e6 + 1, 7e6 + 2])).toBe(0);
});

test('in the four trains every subscription sees the rates of one and two more FEC and video layers', () => {
  const steps = [
    [0, 1],
    [0, 2],
    [1, 0],
    [2, 0],
  ];
  steps.forEach(([up, across], region) => {
    const train = tenPeriods.filter(({ flags }) => partOf(flags) === region);
    const seconds = (10 * 50 * PACKET_BITS) / rateOf(up, across);
    for (let cell = 0; cell < GROUPS; cell++) {
      const [layer, protection] = [Math.floor(cell / 7), cell % 7];
      const packets = train.filter((packet) => packet.layer <= layer && packet.protection <= protection).length;
      expect((packets * PACKET_BITS) / seconds / rateOf(layer + up, protection + across)).toBeCloseTo(1, 1);
    }
  });
});

test('embedded probing adds no bytes: in each period every group sends just its own rate', () => {
  for (let cell = 0; cell < GROUPS; cell++) {
    const [layer, protection] = [Math.floor(cell / 7), cell % 7];
    const layerRate = CUMULATIVE_RATES[layer] - (CUMULATIVE_RATES[layer - 1] ?? 0);
    const rate = (layerRate * (BLOCK_LENGTHS[protection] - (BLOCK_LENGTHS[protection - 1] ?? 0))) / 8;
    const own = tenPeriods.filter((packet) => packet.layer === layer && packet.protection === protection);
    for (const periods of [1, 10]) {
      const packets = own.filter(({ sentAt }) => sentAt < (9.5 + 10 * periods) * SECOND).length;
      // A packet at either end may fall just inside or outside.
      expect(Math.abs(packets - (10 * periods * rate) / PACKET_BITS)).toBeLessThan(2);
    }
  }
});

test('extra-packet probing adds the difference to each probe rate for the length of its train', () => {
  const throughput = (probing) => onFastLink('layered-fec', { probing, adapt: false }).receivers[0].throughput;
  const padding = [375e3, 412.5e3, 500e3, 750e3].map((rate) => 50 * PACKET_BITS * (1 - 300e3 / rate));
  expect(throughput('embedded') / 300e3).toBeCloseTo(1, 3);
  expect(throughput('extra-packet') / (300e3 + (4 * mean(padding)) / 10)).toBeCloseTo(1, 2);
});

test('no packet leaves before its data exists, or later than the hold-back that the sender states', () => {
  const waits = sent.map(({ layer, block, flags, sentAt }) => {
    const spacing = PACKET_BITS / (CUMULATIVE_RATES[layer] - (CUMULATIVE_RATES[layer - 1] ?? 0));
    const made = (8 * block + Math.min(indexOf(flags), 7)) * spacing;
    return { sinceMade: sentAt / SECOND - made, sinceBlockBegan: sentAt / SECOND - 8 * block * spacing };
  });
  expect(waits.length).toBeGreaterThan(0);
  expect(holdBack).toBeGreaterThan(0);
  expect(waits.filter(({ sinceMade }) => !(sinceMade >= 0))).toEqual([]);
  expect(waits.filter(({ sinceBlockBegan }) => sinceBlockBegan > holdBack)).toEqual([]);
});

test('a probe errs less as the gap to the spare bandwidth grows, and about as often as one of extra packets', () => {
  const errorAt = (probing: string, gap: number) =>
    mean(
      seeds(3).flatMap((seed) =>
        [1000 - gap, 1000 + gap].map((cross) => {
          const set = [`sessions.video.params.probing=${probing}`, `sessions.cross.params.rate=${cross}kbps`];
          return simulate('layered-fec-probing', { seed, set }).summary.receivers[0].figures.probeError;
        }),
      ),
    );
  const gaps = [10, 50, 100];
  const embedded = gaps.map((gap) => errorAt('embedded', gap));
  expect(embedded).toEqual(embedded.toSorted((a, b) => b - a));
  expect(embedded.at(-1)).toBeLessThan(0.1);
  gaps.forEach((gap, index) => expect(Math.abs(embedded[index] - errorAt('extra-packet', gap))).toBeLessThan(0.05));
});
