import { expect, test } from 'vitest';
import { compare, measure, NETWORKS, readRecord, SEEDS } from '../../bench/rlm-comparison.js';
import { rlmRuns } from '../../bench/rlm-runs.js';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { WorstLoss } from '../../services/receiver/worst-loss.ts';
import { needProgram } from '../support/programs.ts';
import { simulateNetwork } from '../support/simulate.ts';

const record = readRecord();
const { inLayercast, inNs2 } = rlmRuns({ loadScenario, simulateNetwork, WorstLoss });
const misses = (ours, name) => compare(ours, record[name]).filter(({ agrees }) => !agrees);

test.each([...NETWORKS.keys()])("on %s RLM agrees with its authors' code in ns-2", { timeout: 300_000 }, (name) => {
  expect(misses(measure(name, inLayercast), name)).toEqual([]);
});

test('the comparison tells a receiver that waits only the detection time between its experiments', () => {
  const hasty = (scenario, seed) =>
    inLayercast({ ...scenario, sessions: [{ ...scenario.sessions[0], params: { deviationWeight: 0 } }] }, seed);
  const missed = misses(measure('delay-10ms', hasty), 'delay-10ms');
  expect(missed.map(({ figure }) => figure)).toContain('time to converge, s');
});

test('ns-2 gives the figures that are recorded for its first seeds', (context) => {
  needProgram(context, 'ns');
  const recorded = Object.entries(record['delay-100ms']).map(([figure, values]) => [figure, values.slice(0, 2)]);
  expect(measure('delay-100ms', inNs2, SEEDS.slice(0, 2))).toEqual(Object.fromEntries(recorded));
});
