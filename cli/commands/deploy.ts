import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import type { DeployFlags, Target } from '../../deployment/deploy.ts';
import { warn } from '../messages.ts';
import { addScenarioFlags, openScenario, type ScenarioFlags } from '../scenario-flags.ts';

const EXAMPLES = `
Examples:
  layercast deploy compose demo --out demo-compose --shards router=2,receiver=3
  layercast deploy compose demo --out demo-nodes --per-node
  layercast deploy k8s demo --out demo-k8s --workers 2 --image registry.example.com/layercast:1`;

function readAttempts(text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new InvalidArgumentError('Write a whole number from 1 to 999, such as 3.');
  return Number(text);
}

export function addDeployCommand(program: Command): void {
  const command = program
    .command('deploy')
    .description('write the files that run a scenario with Docker Compose or on Kubernetes')
    .addArgument(new Argument('<target>', 'where it will run').choices(['compose', 'k8s']));
  addScenarioFlags(command)
    .requiredOption('--out <dir>', 'the folder to write')
    .option('--shards <counts>', 'containers for each role, as in router=2,receiver=4; one if left out')
    .addOption(new Option('--per-node', 'one container for each node and each link').conflicts('shards'))
    .addOption(
      new Option('--workers <count>', 'regions to split the network into, a container for each').conflicts([
        'shards',
        'perNode',
      ]),
    )
    .option('--attempts <count>', 'how often the run may start, if containers are lost', readAttempts, 3)
    .option('--image <name>', 'the name of the image; layercast:VERSION if left out')
    .option('--checkout <dir>', 'build the image from this checkout, not from a copy of the installed package')
    .option('--base <dir>', 'k8s: write a kustomize overlay on this earlier output')
    .option('--force', 'replace the files of an earlier deployment')
    .addHelpText('after', EXAMPLES)
    .action(async (target: Target, source: string, flags: DeployFlags & ScenarioFlags) => {
      const { checkDeployFlags, deploy } = await import('../../deployment/deploy.ts');
      checkDeployFlags(target, flags);
      console.log(deploy(target, { source, ...(await openScenario(source, flags)) }, flags, warn));
    });
}
