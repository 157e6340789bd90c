import { InputError } from '../core/errors.ts';
import { findRun } from '../experiments/sweep/find-run.ts';
import { loadPlugins, type Plugins } from '../runtime/plugins/plugins.ts';
import { loadBundle } from '../scenario/load-scenario.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { warn } from './messages.ts';
import type { ScenarioFlags } from './scenario-flags.ts';

/** For `run --sweep-run`. The digest is the sweep's, if the same one is to be expected. */
export async function openSweepRun(
  folder: string,
  number: number,
  { plugin, seed, set }: ScenarioFlags,
): Promise<{ scenario: Scenario; plugins: Plugins; digest?: string }> {
  const found = await findRun(folder, number);
  // A folder of results can come from anyone, so it never chooses the code to load.
  if (found.plugins !== '' && plugin === undefined) {
    throw new InputError([{ source: folder, message: 'this sweep used plug-ins; name the same ones with --plugin' }]);
  }
  const plugins = await loadPlugins(plugin);
  const scenario = loadBundle(found.bundle, { seed, set, protocols: plugins.protocols });
  // The sweep has given the warnings of its own scenario.
  const isChanged = seed !== undefined || set !== undefined;
  if (isChanged) warn(scenario.warnings);
  return { scenario, plugins, digest: isChanged ? undefined : found.digest };
}
