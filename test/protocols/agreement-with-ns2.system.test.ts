import { expect, test } from 'vitest';
import { compare, meanFigures, readRecord, SCENARIOS, SEEDS } from '../../bench/ns2-comparison.js';
import { runNs2 } from '../../bench/run-ns2.js';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { needProgram } from '../support/programs.ts';

test('ns-2 gives the figures that are recorded for tahoe-droptail', (context) => {
  needProgram(context, 'ns');
  const file = SCENARIOS.get('tahoe-droptail');
  const fresh = meanFigures(SEEDS.map((seed) => runNs2(loadScenario(file, { seed }).network)));
  expect(compare(fresh, readRecord()['tahoe-droptail']).filter(({ agrees }) => !agrees)).toEqual([]);
});
