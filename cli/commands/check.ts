import { type Command, Option } from 'commander';
import { toJson } from '../../results/json.ts';
import { describeRoutes } from '../describe-routes.ts';
import { describeScenario } from '../describe-scenario.ts';
import { addScenarioFlags, openScenario, type ScenarioFlags } from '../scenario-flags.ts';

export function addCheckCommand(program: Command): void {
  addScenarioFlags(program.command('check').description('check a scenario, and print what it means in base units'))
    .option('--json', 'print the resolved scenario, with every default filled in')
    .addOption(new Option('--routes', "also print each receiver's path, and when it changes").conflicts('json'))
    .option('--all', 'list every link that drew its settings, and every route, and not only the first of each group')
    .addHelpText('after', '\nExample:\n  layercast check demo --set links.1.bandwidth=2Mbps')
    .action(async (source: string, flags: ScenarioFlags & { json?: boolean; all?: boolean; routes?: boolean }) => {
      const { scenario } = await openScenario(source, flags, []);
      process.stdout.write(flags.json ? toJson(scenario.bundle.resolved) : describeScenario(scenario, flags.all));
      if (flags.routes) process.stdout.write(describeRoutes(scenario.network, flags.all));
    });
}
