import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileErrorText } from '../../../core/errors.ts';

/** Runs a helper to its end. `purpose` completes "cannot …". */
export function runHelper(purpose: string, [program, ...args]: readonly string[], input = ''): void {
  const { status, stderr, error } = spawnSync(program, args, { input, encoding: 'utf8', env: { LC_ALL: 'C' } });
  if (status !== 0) throw new Error(`cannot ${purpose}: ${stderr?.split('\n')[0] || error?.message}`);
}

/** A folder that is gone again at once. What was mounted or opened from it lives on, so no ending can leave it behind. */
export function withTemporaryFolder<Result>(use: (folder: string) => Result): Result {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), 'layercast-'));
  } catch (error) {
    throw new Error(`cannot write to ${tmpdir()}: ${fileErrorText(error)}; set TMPDIR to a folder of yours`);
  }
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
