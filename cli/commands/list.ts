import type { Command } from 'commander';
import { readDocument } from '../../experiments/sweep/sweep-file.ts';
import { toJson } from '../../results/json.ts';
import { bundledScenarios, bundledSweeps } from '../../scenario/bundled-scenarios.ts';
import { addPluginFlag, knownProtocols, type ScenarioFlags } from '../scenario-flags.ts';
import { formatTable } from '../table.ts';

interface Entry {
  readonly name: string;
  readonly description: string;
}

export function addListCommand(program: Command): void {
  addPluginFlag(program.command('list').description('list the protocols, and the bundled scenarios and sweeps'))
    .option('--json', 'print them as JSON')
    .addHelpText('after', '\nExample:\n  layercast list')
    .action(async (flags: ScenarioFlags & { json?: boolean }) => {
      const known = await knownProtocols(flags);
      const protocols = known.map(({ name, description }) => ({ name, description }));
      const [scenarios, sweeps] = [bundledScenarios(), bundledSweeps()].map(described);
      const tables = [table('Protocols', protocols), table('Scenarios', scenarios), table('Sweeps', sweeps)];
      process.stdout.write(flags.json ? toJson({ protocols, scenarios, sweeps }) : tables.join('\n'));
    });
}

function described(paths: ReadonlyMap<string, string>): Entry[] {
  return Array.from(paths, ([name, path]) => {
    const { description } = readDocument(path).data as Entry;
    return { name, description };
  });
}

function table(title: string, entries: readonly Entry[]): string {
  return formatTable([[title, ''], ...entries.map(({ name, description }) => [`  ${name}`, description])], 2);
}
