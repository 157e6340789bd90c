import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileErrorText, InputError } from '../../core/errors.ts';
import { SUMMARY_FILE } from '../../results/run-folder.ts';
import { RESULTS_VERSION, type Summary } from '../../results/summary.ts';

export async function readSummary(path: string): Promise<Summary> {
  const source = (await stat(path).catch(() => undefined))?.isDirectory() ? join(path, SUMMARY_FILE) : path;
  const refuse = (message: string): InputError => new InputError([{ source, message }]);
  let summary: Partial<Summary> | null;
  try {
    summary = JSON.parse(await readFile(source, 'utf8'));
  } catch (error) {
    throw refuse(`cannot read a summary: ${fileErrorText(error)}`);
  }
  if (typeof summary?.digest !== 'string') throw refuse('this is not the summary of a run');
  if (summary.version !== RESULTS_VERSION)
    throw refuse(`this release reads version ${RESULTS_VERSION} of the summary, not ${summary.version}`);
  return summary as Summary;
}
