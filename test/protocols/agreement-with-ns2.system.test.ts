import { expect, test } from 'vitest';
import { compare, meanFigures, readRecord, SCENARIOS, SEEDS } from '../../bench/ns2-comparison.js';
import { runNs2 } from '../../bench/run-ns2.js';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { needProgram } from '../support/programs.ts';
import { simulate } from '../support/simulate.ts';

const record = readRecord();

/** One run can stand for the mean of five, except for random loss, few drops, and the split between sessions. */
function seedsFor({ throughput, dropRate }) {
  const isNoisy = dropRate === undefined || (dropRate > 0 && dropRate < 0.001) || Object.keys(throughput).length > 1;
  return isNoisy ? SEEDS : [1];
}

test.each([...SCENARIOS])("%s gives ns-2's throughput, drops and queue", (name, file) => {
  const ours = meanFigures(seedsFor(record[name]).map((seed) => simulate(file, { seed }).summary));
  expect(compare(ours, record[name]).filter(({ agrees }) => !agrees)).toEqual([]);
});

test("the comparison tells ns-2's Tahoe from its NewReno", () => {
  expect(compare(record['tahoe-random-loss'], record['newreno-random-loss'])).toMatchObject([{ agrees: false }]);
});

test('ns-2 gives the figures that are recorded for tahoe-droptail', (context) => {
  needProgram(context, 'ns');
  const file = SCENARIOS.get('tahoe-droptail');
  const fresh = meanFigures(SEEDS.map((seed) => runNs2(loadScenario(file, { seed }).network)));
  expect(compare(fresh, record['tahoe-droptail']).filter(({ agrees }) => !agrees)).toEqual([]);
});
