import { expect, test } from 'vitest';
import { PACKET_SIZE, withOwnTcp } from '../../bench/tcp-paths.js';
import { mean, seeds, simulate } from '../support/simulate.ts';

// Goodput in Mb/s from ns-3.37, over seconds 20 to 60, with segments of 1,448 bytes. Three figures are three runs.
// Its device holds one packet beside the queue.
const FOUR = Array.from({ length: 4 }, () => 'newreno');
const AT_10 = { rate: 10, roundTrip: 40 };
const LOSSY = { flows: ['newreno'], rate: 20, roundTrip: 40, queue: 68 };
const STEP = { flows: ['dctcp', 'dctcp'], rate: 20, roundTrip: 20 };
const CASES = [
  ['NewReno on drop-tail', { ...AT_10, flows: ['newreno'], queue: 34 }, [9.6327]],
  ['NewReno on CoDel', { ...AT_10, flows: FOUR, queue: 'codel' }, [9.5241]],
  ['NewReno on CoDel that marks', { ...AT_10, flows: FOUR, queue: { type: 'codel', ecn: true } }, [9.5145]],
  ['NewReno on PIE', { ...AT_10, flows: FOUR, queue: 'pie' }, [9.5449, 9.5918, 9.5519]],
  ['NewReno at 0.1% loss', { ...LOSSY, loss: 0.001 }, [10.4105, 11.0575, 12.1172]],
  ['NewReno at 1% loss', { ...LOSSY, loss: 0.01 }, [2.8387, 3.1071, 2.9562]],
  ['DCTCP with marks from 1 ms', { ...STEP, queue: { type: 'codel', ecn: true, ceThreshold: '1ms' } }, [18.4044]],
];

test.each(CASES)("with SACK, %s is within 5% of ns-3's throughput", (name, path, goodputs) => {
  const params = { sack: true, initialWindow: 10, minTimeout: '200ms', ecn: path.queue.ecn === true };
  const scenario = withOwnTcp(path, params, { seconds: 60, warmup: 20 });
  const runs = seeds(path.loss ? 12 : 1).map((seed) => simulate(scenario, { seed }).summary.receivers);
  const goodput = (mean(runs.flat().map(({ throughput }) => throughput)) * path.flows.length * 1448) / PACKET_SIZE;
  expect(Math.abs(goodput / 1e6 / mean(goodputs) - 1)).toBeLessThan(0.05);
});

test('DualPI2 keeps DCTCP out of the classic queue, and shares the link with CUBIC within a factor of two', () => {
  const path = { flows: ['dctcp', 'cubic'], rate: 20, roundTrip: 30, queue: 'dualpi2' };
  const { sessions, receivers } = simulate(withOwnTcp(path, {}, { seconds: 60, warmup: 20 })).summary;
  const [dctcpWait, cubicWait] = sessions.map(({ figures }) => figures.meanRoundTrip - 0.0306);
  expect(dctcpWait).toBeLessThan(0.002);
  expect(cubicWait).toBeGreaterThan(0.005);
  expect(receivers[0].lost).toBe(0);
  expect(Math.abs(Math.log2(receivers[0].throughput / receivers[1].throughput))).toBeLessThan(1);
});
