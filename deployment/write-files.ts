import { chmodSync, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileErrorText, InputError } from '../core/errors.ts';
import type { Files } from './deployment-plan.ts';

function writeFile(folder: string, path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
  // Containers read these as another user. The folder itself keeps the user's umask.
  chmodSync(join(folder, path), 0o644);
  for (let inner = dirname(path); inner !== '.'; inner = dirname(inner)) chmodSync(join(folder, inner), 0o755);
}

/** Writes nothing if a file is in the way, unless forced. Other files in the folder are left alone. */
export function writeFiles(folder: string, files: Files, { force = false }): void {
  const refuse = (message: string): InputError => new InputError([{ source: '--out', message }]);
  try {
    const taken = [...files.keys()].find((path) => lstatSync(join(folder, path), { throwIfNoEntry: false }));
    if (taken && !force) throw refuse(`${join(folder, taken)} exists; choose another folder, or add --force`);
    for (const [path, content] of files) writeFile(folder, path, content);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refuse(`cannot write to ${folder}: ${fileErrorText(error)}; choose another folder`);
  }
}
