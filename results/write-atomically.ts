import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileErrorText, RunError } from '../core/errors.ts';

export type FileContent = string | Uint8Array | Iterable<string>;

/** Small pieces are gathered to about this many characters for each write. */
const WRITE_SIZE = 1 << 16;

/** Writes beside `path` and then renames, so that a reader or a crash never meets half a file. */
export function writeAtomically(path: string, content: FileContent): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    rmSync(draft, { force: true });
    const descriptor = openSync(draft, 'wx');
    try {
      writeAndClose(descriptor, content);
      renameSync(draft, path);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  } catch (cause) {
    throw new RunError(`cannot write ${path}: ${fileErrorText(cause)}`, { cause });
  }
}

function writeAndClose(descriptor: number, content: FileContent): void {
  try {
    if (typeof content === 'string' || content instanceof Uint8Array) writeFileSync(descriptor, content);
    else writePieces(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}

function writePieces(descriptor: number, pieces: Iterable<string>): void {
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < WRITE_SIZE) continue;
    writeFileSync(descriptor, pending);
    pending = '';
  }
  writeFileSync(descriptor, pending);
}
