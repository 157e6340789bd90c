import type { Command } from 'commander';
import { addSweepFlags, readCount } from '../sweep-flags.ts';

const HIGHEST_FIRST_SEED = 1_000_000_000;

const EXAMPLES = `
Papers: rlm, whalm, layered-fec, simulcast, wmfc.

Examples:
  layercast reproduce --quick
  layercast reproduce rlm --out papers
  layercast reproduce rlm-latency --seeds 50`;

export function addReproduceCommand(program: Command): void {
  const command = program
    .command('reproduce')
    .description("run the papers' experiments and judge their claims")
    .argument('[papers...]', 'papers, or single experiments (default: all)');
  addSweepFlags(command)
    .option(
      '--first-seed <n>',
      'the seed to count on from (default: 1001, as values were fitted on lower ones)',
      readCount(HIGHEST_FIRST_SEED, `Give a number from 1 to ${HIGHEST_FIRST_SEED}.`),
    )
    .addHelpText('after', EXAMPLES)
    .action(async (names, flags) => (await import('../reproduce-action.ts')).reproduceAction(names, flags));
}
