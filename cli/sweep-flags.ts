import { availableParallelism } from 'node:os';
import { type Command, InvalidArgumentError } from 'commander';

export interface SweepFlags {
  readonly out?: string;
  readonly force?: boolean;
  readonly quick?: boolean;
  readonly seeds?: number;
  readonly jobs: number;
}

const MOST_JOBS = 1024;

export function readCount(most: number, example: string): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > most) throw new InvalidArgumentError(example);
    return Number(text);
  };
}

const WORDING = { seeds: 'how many seeds to run each combination with', quick: "use the sweep file's smaller version" };

/** The flags that `sweep`, `score` and `reproduce` share. */
export function addSweepFlags(command: Command, { seeds, quick } = WORDING): Command {
  return command
    .option('--seeds <n>', seeds, readCount(Infinity, 'Give how many, such as 10.'))
    .option('--quick', quick)
    .option('--out <dir>', 'where the results go, and are resumed from (default: a folder in layercast-results/)')
    .option('--force', 'start again, in place of earlier results in --out')
    .option(
      '--jobs <n>',
      'how many runs at a time',
      readCount(MOST_JOBS, `Give a number from 1 to ${MOST_JOBS}.`),
      availableParallelism(),
    );
}
