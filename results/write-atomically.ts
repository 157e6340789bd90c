import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileErrorText, RunError } from '../core/errors.ts';
import { withParent } from './file-swap.ts';
import { birthOf } from './writer-mark.ts';

export type FileContent = string | Uint8Array | Iterable<string> | Iterable<Uint8Array>;

/** Small pieces of text are gathered to about this many characters for each write. */
const WRITE_SIZE = 1 << 16;
const DRAFT = /^\..+\.(?:json|csv|html|svg|md)\.(\d+)\.part$/;

/** Writes one file beside `path` and then renames it, so that a reader or a crash never meets half of it. */
export function writeAtomically(path: string, text: string): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  try {
    rmSync(withParent(draft), { force: true });
    try {
      writeFileSync(draft, text, { flag: 'wx' });
      renameSync(draft, path);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  } catch (cause) {
    throw new RunError(`cannot write ${path}: ${fileErrorText(cause)}`, { cause });
  }
}

export function removeDeadDrafts(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = DRAFT.exec(name)?.[1];
    if (pid !== undefined && birthOf(Number(pid)) === undefined) rmSync(join(folder, name), { force: true });
  }
}

export function* piecesOf(content: FileContent): Iterable<string | Uint8Array> {
  if (typeof content === 'string' || content instanceof Uint8Array) return yield content;
  let pending = '';
  for (const piece of content) {
    if (typeof piece !== 'string') yield piece;
    else if ((pending += piece).length >= WRITE_SIZE) {
      yield pending;
      pending = '';
    }
  }
  yield pending;
}
