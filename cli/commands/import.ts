import { type Command, InvalidArgumentError } from 'commander';
import { formatRate, formatTime, type Reading, readRate, readTime } from '../../core/units.ts';
import type { Fallbacks } from '../../scenario/import/measure-edges.ts';
import { LIMITS } from '../../scenario/limits.ts';
import { readFile } from '../../scenario/read-file.ts';
import { warn } from '../messages.ts';

function flagValue(
  read: (text: string) => Reading,
  format: (value: number) => string,
  limit: number,
): (text: string) => number {
  return (text: string): number => {
    const reading = read(text);
    if ('problem' in reading) throw new InvalidArgumentError(reading.problem);
    if (reading.value > 0 && reading.value <= limit) return reading.value;
    throw new InvalidArgumentError(`It must be above zero and at most ${format(limit)}.`);
  };
}

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description('print a GraphML or GML topology as a scenario that runs')
    .argument('<file>', "a GraphML or GML file, such as one of the Internet Topology Zoo's")
    .option('--bandwidth <rate>', 'for edges without a speed', flagValue(readRate, formatRate, LIMITS.bandwidth))
    .option('--delay <time>', 'for edges without a delay or coordinates', flagValue(readTime, formatTime, LIMITS.delay))
    .addHelpText('after', '\nExample:\n  layercast import backbone.graphml --bandwidth 1Gbps > backbone.yaml')
    .action(async (file: string, fallbacks: Fallbacks) => {
      const { importTopology } = await import('../../scenario/import/import-topology.ts');
      const bytes = readFile(file, LIMITS.scenarioBytes, { allowPipe: true });
      const { yaml, warnings } = await importTopology(bytes, file, fallbacks);
      warn(warnings);
      process.stdout.write(yaml);
    });
}
