import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { withCommas } from '../../core/units.ts';
import { filesMatching, readJson } from '../../results/results-folder.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import type { ScenarioBundle } from '../../scenario/scenario.ts';
import { readScenario, SCENARIOS_FILE } from './stored-scenarios.ts';
import { PLAN_FILE, readPlan, runFile } from './sweep-folder.ts';
import type { RunData } from './sweep-job.ts';

/** What is needed to repeat one run of a sweep. */
export interface FoundRun {
  /** With the run's seed. */
  readonly bundle: ScenarioBundle;
  /** The digest of the sweep's plug-ins; '' if it had none. */
  readonly plugins: string;
  /** Undefined if the run failed, or was not made. */
  readonly digest?: string;
}

/** A scoreboard or a reproduction holds a sweep in each of its folders. */
function sweepIn(path: string, refuse: (message: string) => InputError): string {
  const isOwnFile = [REPORT_FILE, PLAN_FILE].includes(basename(path)) && existsSync(path);
  const folder = isOwnFile ? dirname(path) : path;
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw refuse('with --sweep-run, name the folder that "layercast sweep", "score" or "reproduce" wrote');
  }
  if (existsSync(join(folder, PLAN_FILE))) return folder;
  const inner = filesMatching(folder, '.', (name) => existsSync(join(folder, name, PLAN_FILE)));
  if (inner.length === 1) return join(folder, inner[0]);
  if (inner.length === 0) throw refuse(`this holds no sweep, since it has no ${PLAN_FILE}; name a sweep's folder`);
  const names = inner.map((name) => basename(name)).sort();
  throw refuse(
    `this holds ${names.length} sweeps, each of which counts its runs from 1: ${names.join(', ')}; name one, such as ${join(folder, names[0])}`,
  );
}

/** `number` is that of runs.csv. */
export async function findRun(path: string, number: number): Promise<FoundRun> {
  const refuse = (message: string): InputError => new InputError([{ source: path, message }]);
  const folder = sweepIn(path, refuse);
  const plan = readPlan(folder);
  if (plan === undefined) throw refuse(`its ${PLAN_FILE} is damaged; run the sweep again`);
  const combination = plan.combinations[Math.floor((number - 1) / plan.seeds)];
  if (combination === undefined) {
    const count = withCommas(plan.combinations.length * plan.seeds);
    throw refuse(`there is no run ${number}; --sweep-run takes 1 to ${count} here`);
  }
  const bundle = await readScenario(folder, combination.id);
  if (bundle === undefined) {
    throw refuse(
      `its ${SCENARIOS_FILE} or inputs/ is missing or damaged (releases before 0.3.0 wrote neither); run the sweep again`,
    );
  }
  const seed = combination.firstSeed + ((number - 1) % plan.seeds);
  const stored = readJson(join(folder, runFile(combination.id, seed))) as RunData | undefined;
  return {
    bundle: { ...bundle, resolved: { ...bundle.resolved, seed } },
    plugins: plan.plugins,
    digest: stored?.summary?.digest,
  };
}
