import type { Command } from 'commander';
import { addPluginFlag, collect } from '../scenario-flags.ts';
import { addSweepFlags } from '../sweep-flags.ts';

const EXAMPLES = `
Examples:
  layercast sweep demo --vary links.1.delay=10ms,100ms --seeds 5
  layercast sweep campus.yaml --vary protocol=rlm,whalm --vary links.2.bandwidth=500kbps,1Mbps --seeds 10 --out compare
  layercast sweep rlm-latency`;

export function addSweepCommand(program: Command): void {
  const command = program
    .command('sweep')
    .description('run every combination of some values and seeds, and report means with intervals')
    .argument('<scenario>', "a scenario or a sweep file, or a bundled one's name")
    .option('--vary <path=a,b,c>', 'try each of these values; may be repeated', collect)
    .option('--set <path=value>', 'change a value in every run; may be repeated', collect)
    .option('--series', "also write each run's time series to series.csv");
  addPluginFlag(addSweepFlags(command))
    .addHelpText('after', EXAMPLES)
    .action(async (source, flags) => (await import('../sweep-action.ts')).sweepAction(source, flags));
}
