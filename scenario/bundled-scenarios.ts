import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { packageRoot } from './package-root.ts';
import { nearest } from './suggest.ts';

/** The scenarios that come with the package: each one's path, by name. */
export function bundledScenarios(): Map<string, string> {
  const folder = join(packageRoot(), 'scenarios');
  const files = readdirSync(folder).filter((file) => file.endsWith('.yaml'));
  return new Map(
    files
      .map((file) => file.slice(0, -'.yaml'.length))
      .sort()
      .map((name) => [name, join(folder, `${name}.yaml`)]),
  );
}

/** The path of a scenario. A file of that name comes before a bundled scenario, and that before a folder of results. */
export function findScenario(fileOrName: string): string {
  const stats = statOf(fileOrName);
  if (stats !== undefined && !stats.isDirectory()) return fileOrName;
  const bundled = bundledScenarios();
  const saved = join(fileOrName, 'scenario.json');
  const path = bundled.get(fileOrName.toLowerCase()) ?? (statOf(saved) && saved);
  if (path !== undefined) return path;
  if (stats !== undefined || /[./\\]/.test(fileOrName)) return fileOrName;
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
