import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../core/errors.ts';

const CHUNK_BYTES = 1 << 20;

/** Why the system refused, in words. */
export function fileErrorText(error: unknown): string {
  const reasons: Record<string, string> = {
    ENOENT: 'no such file',
    ENOTDIR: 'part of the path is a file, not a folder',
    EEXIST: 'a file of that name is in the way',
    EISDIR: 'it is a folder',
    EACCES: 'permission denied',
    EPERM: 'permission denied',
    EROFS: 'the disk is read-only',
    ENOSPC: 'the disk is full',
  };
  return reasons[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

/** Reads a file of the user's, up to `limit` bytes. Only one named on the command line may be a pipe. */
export function readFile(path: string, limit: number, { allowPipe = false } = {}): Uint8Array {
  const chunks: Uint8Array[] = [];
  let descriptor: number | undefined;
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (!stats.isFile() && !allowPipe) throw new Error('it is not an ordinary file');
    descriptor = openSync(path, 'r');
    for (let total = 0; ;) {
      if (Math.max(total, stats.size) > limit) throw new Error(`it is larger than the limit of ${limit / 1e6} MB`);
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${fileErrorText(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
