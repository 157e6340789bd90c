import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CELLS_FILE } from './csv-files.ts';
import { SUMMARY_FILE } from './file-swap.ts';
import { filesMatching, readJson } from './results-folder.ts';
import type { Summary } from './summary.ts';

export const SCENARIO_FILE = 'scenario.json';

/** What is left of a name in every kind of file's name. */
const skeleton = (name: string): string => name.replace(/[^a-z0-9]/gi, '');

function namedAfter(owners: readonly string[], extension: RegExp, copyNumber: RegExp): (file: string) => boolean {
  const known = new Set(owners.map(skeleton));
  return (file) => {
    const stem = file.replace(extension, '');
    return stem !== file && [stem, stem.replace(copyNumber, '')].some((name) => known.has(skeleton(name)));
  };
}

export function earlierSummary(folder: string): Partial<Summary> | undefined {
  return readJson(join(folder, SUMMARY_FILE)) ?? undefined;
}

/** The captures, video, cells' series and inputs of the run in a folder, told from the user's own files by what that run names. */
export function earlierExtras(folder: string, isResult: (entry: string) => boolean): string[] {
  try {
    const { links, receivers, cells } = earlierSummary(folder) as Summary;
    const captured = links.map(({ from, to }) => `${from.slice(0, 40)}-to-${to.slice(0, 40)}`);
    const watched = receivers.flatMap(({ session, host, video }) => (video ? `${session}-${host}`.slice(0, 100) : []));
    const scenario = JSON.stringify(readJson(join(folder, SCENARIO_FILE)) ?? '');
    // In a folder that the user works in, inputs/ may hold the originals.
    const holdsCopies = readdirSync(folder).every((entry) => entry.startsWith('.') || isResult(entry));
    return [
      ...filesMatching(folder, '.', (name) => cells !== undefined && name === CELLS_FILE),
      ...filesMatching(folder, '.', namedAfter(captured, /\.pcap$/, /\.\d+$/)),
      ...filesMatching(folder, 'video', namedAfter(watched, /\.(ivf|csv|mp4|webm)$/, /-\d+$/)),
      ...filesMatching(folder, 'inputs', (name) => holdsCopies && scenario.includes(`"inputs/${name}"`)),
    ];
  } catch {
    // Without a summary to go by, nothing is known to be a run's.
    return [];
  }
}
