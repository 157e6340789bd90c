import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { fileErrorText, InputError, messageOf } from '../core/errors.ts';
import { LIMITS } from './limits.ts';

const CHUNK_BYTES = 1 << 20;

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

/** Undoes gzip, up to `limit` bytes. Other bytes stay as they are. */
export function unpack(bytes: Uint8Array, source: string, limit: number = LIMITS.scenarioBytes): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    const message =
      error instanceof RangeError
        ? `unpacked, it is larger than the limit of ${limit / 1e6} MB`
        : `this gzip file is damaged (${messageOf(error)}); get it again`;
    throw new InputError([{ source, message }]);
  }
}
