import type { Command } from 'commander';
import { addPluginFlag, readSeed } from '../scenario-flags.ts';
import { addSweepFlags } from '../sweep-flags.ts';

const EXAMPLES = `
Examples:
  layercast score strata --quick
  layercast score delay rlm strata --plugin delay.ts --out board`;

export function addScoreCommand(program: Command): void {
  const command = program
    .command('score')
    .description('run protocols through the standard trials, and rank them')
    .argument('<protocols...>', "built-in protocols, or plug-ins' names")
    .option('--seed <n>', 'the seed from which the first network is drawn (default: 1)', readSeed)
    .option('--json', 'print only the scoreboard, as JSON');
  addPluginFlag(
    addSweepFlags(command, { seeds: 'how many networks each trial has (default: 10)', quick: 'use 3 networks' }),
  )
    .addHelpText('after', EXAMPLES)
    .action(async (names, flags) => (await import('../score-action.ts')).scoreAction(names, flags));
}
