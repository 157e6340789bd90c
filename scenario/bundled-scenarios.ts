import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { packageRoot } from './package-root.ts';
import { nearest } from './suggest.ts';

/** The YAML files in a folder of the package: each one's path, by name. */
function bundledIn(relativeFolder: string): Map<string, string> {
  const folder = join(packageRoot(), relativeFolder);
  const names = readdirSync(folder).flatMap((file) => (file.endsWith('.yaml') ? basename(file, '.yaml') : []));
  return new Map(names.sort().map((name) => [name, join(folder, `${name}.yaml`)]));
}

export const bundledScenarios = (): Map<string, string> => bundledIn('scenarios');
export const bundledSweeps = (): Map<string, string> => bundledIn('scenarios/sweeps');

/** The path of a scenario. A file of that name comes before a bundled scenario, and that before a folder of results. */
export function findScenario(fileOrName: string): string {
  const stats = statOf(fileOrName);
  if (stats !== undefined && !stats.isDirectory()) return fileOrName;
  const bundled = bundledScenarios();
  const saved = join(fileOrName, 'scenario.json');
  const path = bundled.get(fileOrName.toLowerCase()) ?? (statOf(saved) && saved);
  if (path !== undefined) return path;
  if (stats !== undefined && statOf(join(fileOrName, 'plan.json'))) {
    throw new InputError(`${fileOrName} holds a sweep; add --sweep-run N to repeat run N of its runs.csv`);
  }
  if (stats !== undefined || /[./\\]/.test(fileOrName)) return fileOrName;
  if (bundledSweeps().has(fileOrName.toLowerCase())) {
    throw new InputError(`"${fileOrName}" is a sweep, not a scenario; run it with "layercast sweep ${fileOrName}"`);
  }
  const close = nearest(fileOrName, bundled.keys());
  const advice = close === undefined ? '"layercast list" names the bundled ones' : `did you mean "${close}"?`;
  throw new InputError(`no file or bundled scenario is called "${fileOrName}"; ${advice}`);
}

function statOf(path: string): { isDirectory(): boolean } | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
