import type { Command } from 'commander';

const EXAMPLE = `
Example:
  layercast run demo --out before
  layercast run demo --set protocol=whalm --out after
  layercast compare before after`;

export function addCompareCommand(program: Command): void {
  program
    .command('compare')
    .description('set two runs side by side: what differs in the scenarios, and what that did')
    .argument('<a>', 'a results folder')
    .argument('<b>', 'another')
    .option('--out <dir>', 'where the page goes (default: a new folder in layercast-results/)')
    .option('--force', 'replace an earlier comparison in --out')
    .option('--json', 'print only the comparison, as JSON')
    .addHelpText('after', EXAMPLE)
    .action(async (a, b, flags) => (await import('../compare-action.ts')).compareAction(a, b, flags));
}
