import { type Command, Option } from 'commander';
import type { AnyStateMachine } from 'xstate';
import { InputError } from '../../core/errors.ts';
import type { AnyProtocol } from '../../core/protocol.ts';
import { toJson } from '../../results/json.ts';
import { suggest } from '../../scenario/suggest.ts';
import { addPluginFlag, knownProtocols, type ScenarioFlags } from '../scenario-flags.ts';

const FORMATS = {
  json: async (machine: AnyStateMachine) =>
    toJson((await import('../../web/statechart/machine-config.ts')).machineConfig(machine)),
  mermaid: async (machine: AnyStateMachine) => (await import('../../web/statechart/to-mermaid.ts')).toMermaid(machine),
  ts: async (machine: AnyStateMachine) => (await import('../../web/statechart/to-typescript.ts')).toTypeScript(machine),
};

type Side = 'receiver' | 'sender';
type Flags = ScenarioFlags & { format: keyof typeof FORMATS; side: Side };

const EXAMPLES = `
Examples:
  layercast machine rlm --format mermaid
  layercast machine whalm --side sender --format ts > whalm-sender.ts`;

function findMachine(protocols: readonly AnyProtocol[], name: string, side: Side): AnyStateMachine {
  const namesOf = (some: readonly AnyProtocol[]): string[] => some.map((one) => one.name);
  const protocol = protocols.find((one) => one.name === name);
  if (protocol === undefined) throw new InputError(`unknown protocol "${name}"; ${suggest(name, namesOf(protocols))}`);
  const machine = protocol.machines?.[side];
  if (machine !== undefined) return machine;
  const otherSide = side === 'sender' ? 'receiver' : 'sender';
  if (protocol.machines?.[otherSide])
    throw new InputError(`${name} has no statechart at its ${side}; use --side ${otherSide}`);
  const others = namesOf(protocols.filter(({ machines }) => machines?.[side]));
  throw new InputError(`${name} has no statechart; these have one at the ${side}: ${others.join(', ')}`);
}

export function addMachineCommand(program: Command): void {
  addPluginFlag(program.command('machine').description("print a protocol's statechart"))
    .argument('<protocol>', 'a name from `layercast list`')
    .addOption(
      new Option('--format <format>', "XState's config, a Mermaid diagram, or TypeScript for Stately's visualizer")
        .choices(Object.keys(FORMATS))
        .default('json'),
    )
    .addOption(new Option('--side <side>', 'whose machine').choices(['receiver', 'sender']).default('receiver'))
    .addHelpText('after', EXAMPLES)
    .action(async (name: string, flags: Flags) => {
      const machine = findMachine(await knownProtocols(flags), name, flags.side);
      process.stdout.write(await FORMATS[flags.format](machine));
    });
}
