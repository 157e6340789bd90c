import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { isPlainObject } from '../../core/value.ts';
import { readJson } from '../../results/results-folder.ts';
import type { Summary } from '../../results/summary.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import type { ScenarioBundle } from '../../scenario/scenario.ts';
import { described } from '../metrics.ts';
import { readSummary } from '../run/read-summary.ts';

export interface StoredRun {
  readonly folder: string;
  readonly summary: Summary;
  readonly scenario: ScenarioBundle['resolved'];
}

/** Takes a results folder, or a file in one. */
export async function openStoredRun(path: string): Promise<StoredRun> {
  const stats = statSync(path, { throwIfNoEntry: false });
  const folder = stats?.isFile() ? dirname(path) : path;
  const refuse = (message: string): InputError => new InputError([{ source: path, message }]);
  if (stats === undefined) throw refuse('no such folder; name one that "layercast run" wrote');
  if (stats.isFile() && !/(^|[\\/])(summary\.json|report\.html)$/.test(path)) {
    throw refuse('this is not a results folder; run a scenario with --out DIR, and name that');
  }
  if (readJson(join(folder, 'plan.json')) !== undefined) {
    throw refuse('this holds a sweep, whose own report compares its runs; name the folder of one run');
  }
  const summary = await readSummary(folder);
  const scenario = readJson(join(folder, 'scenario.json'));
  if (!isPlainObject(scenario) || ![summary.sessions, summary.receivers, summary.links].every(Array.isArray)) {
    throw refuse('its scenario.json or summary.json is missing or damaged; run the scenario again');
  }
  return { folder, summary: described(summary), scenario: withNewDefaults(join(folder, 'scenario.json')) ?? scenario };
}

/** An older release stored fewer keys, and a default that it lacked is no difference. Undefined if it needs a plug-in or a lost file. */
function withNewDefaults(file: string): ScenarioBundle['resolved'] | undefined {
  try {
    return JSON.parse(JSON.stringify(loadScenario(file, { programs: [] }).bundle.resolved));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
