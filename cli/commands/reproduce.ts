import type { Command } from 'commander';
import { addSweepFlags } from '../sweep-flags.ts';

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
    .addHelpText('after', EXAMPLES)
    .action(async (names, flags) => (await import('../reproduce-action.ts')).reproduceAction(names, flags));
}
