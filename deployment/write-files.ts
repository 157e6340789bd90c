import { chmodSync, lstatSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileErrorText, InputError, RunError } from '../core/errors.ts';
import { removeIfEmpty } from '../results/file-swap.ts';
import { clearLeftovers, replaceFiles } from '../results/stage.ts';
import type { Files } from './deployment-plan.ts';

/** Writes nothing if a file is in the way, unless forced. Other files in the folder are left alone. */
export function writeFiles(folder: string, files: Files, { force = false }): void {
  const refuse = (message: string): InputError => new InputError([{ source: '--out', message }]);
  let made: string | undefined;
  try {
    made = mkdirSync(folder, { recursive: true });
    clearLeftovers(folder);
    const taken = [...files.keys()].find((path) => lstatSync(join(folder, path), { throwIfNoEntry: false }));
    if (taken && !force) throw refuse(`${join(folder, taken)} exists; choose another folder, or add --force`);
    // Containers read these as another user. The folder itself keeps the user's umask.
    replaceFiles(folder, [], (stage) => {
      for (const [path, content] of files) {
        stage.write(path, content);
        chmodSync(join(stage.path, path), 0o644);
      }
    });
    for (const path of files.keys()) {
      for (let inner = dirname(path); inner !== '.'; inner = dirname(inner)) chmodSync(join(folder, inner), 0o755);
    }
  } catch (error) {
    if (made !== undefined) removeIfEmpty(folder);
    if (error instanceof InputError) throw error;
    const cause = error instanceof RunError ? error.cause : error;
    throw refuse(`cannot write to ${folder}: ${fileErrorText(cause)}; choose another folder`);
  }
}
