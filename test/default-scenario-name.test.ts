import { expect, test } from 'vitest';
import { loadScenario } from '../scenario/load-scenario.ts';

test("a scenario whose name is removed by --set takes its file's", () => {
  expect(loadScenario('demo', { set: ['name=other', 'name=null'] }).network.name).toBe('demo');
});
