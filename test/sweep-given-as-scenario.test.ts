import { expect, test } from 'vitest';
import { loadScenario } from '../scenario/load-scenario.ts';
import { scenarioFile } from './support/cli.ts';

test("a bundled sweep's name, given for a scenario, gets the command that runs it", () => {
  expect(() => loadScenario('rlm-latency')).toThrow('run it with "layercast sweep rlm-latency"');
});

test('so does a sweep file, in place of a list of unknown and missing keys', () => {
  const file = scenarioFile('seeds: 5\nscenario: demo\n');
  expect(() => loadScenario(file)).toThrow(/^[^\n]*:2:1: this is a sweep, [^\n]*"layercast sweep"$/);
});
