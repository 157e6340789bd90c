import { type Command, InvalidArgumentError } from 'commander';
import type { AnyProtocol } from '../core/protocol.ts';
import { BUILT_IN_PROTOCOLS } from '../protocols/registry.ts';
import { loadPlugins, type Plugins } from '../runtime/plugins/plugins.ts';
import { loadScenario } from '../scenario/load-scenario.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { warn } from './messages.ts';

export interface ScenarioFlags {
  readonly seed?: number;
  readonly set?: readonly string[];
  readonly plugin?: readonly string[];
}

/** For a flag that may be repeated. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function readSeed(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('A seed is a whole number, such as 7.');
  return Number(text);
}

export function addPluginFlag(command: Command): Command {
  return command.option('--plugin <file>', 'load a protocol of your own; may be repeated', collect);
}

/** The argument and flags of a command that reads a scenario. */
export function addScenarioFlags(command: Command): Command {
  return addPluginFlag(
    command
      .argument('<scenario>', 'a YAML or JSON file, or the name of a bundled scenario')
      .option('--seed <n>', "in place of the scenario's seed", readSeed)
      .option('--set <path=value>', 'change a value, as in links.1.bandwidth=2Mbps; may be repeated', collect),
  );
}

/** The built-in protocols and those of the plug-ins. */
export async function knownProtocols({ plugin }: ScenarioFlags): Promise<AnyProtocol[]> {
  return [...BUILT_IN_PROTOCOLS, ...(await loadPlugins(plugin)).protocols];
}

/** Loads the plug-ins and the scenario, and prints its warnings. */
export async function openScenario(
  source: string,
  flags: ScenarioFlags,
  programs?: readonly string[],
): Promise<{ scenario: Scenario; plugins: Plugins }> {
  const plugins = await loadPlugins(flags.plugin);
  const scenario = loadScenario(source, { seed: flags.seed, set: flags.set, protocols: plugins.protocols, programs });
  warn(scenario.warnings);
  return { scenario, plugins };
}
