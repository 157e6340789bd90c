import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { messageOf, RunError } from '../core/errors.ts';

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches');
  return (process.platform === 'win32' && LOCALAPPDATA) || join(homedir(), '.cache');
}

export function cachePath(name: string): string {
  return resolve(process.env.LAYERCAST_CACHE || join(userCacheFolder(), 'layercast'), name);
}

/** A name that changes whenever anything that the file is made from does. */
export function cacheName(ingredients: unknown, extension: string): string {
  return `${createHash('sha256').update(JSON.stringify(ingredients)).digest('hex').slice(0, 32)}.${extension}`;
}

/** Lends `work` the path of an empty file in the cache folder. */
export async function withScratchFile<Result>(
  work: (path: string) => Promise<Result>,
  ending = '.part',
): Promise<Result> {
  const path = cachePath(randomUUID() + ending);
  try {
    await mkdir(cachePath(''), { recursive: true, mode: 0o700 });
    await writeFile(path, '');
  } catch (error) {
    throw new RunError(`cannot write the video cache (${messageOf(error)}). Set LAYERCAST_CACHE to a writable folder`);
  }
  try {
    return await work(path);
  } finally {
    await rm(path, { force: true });
  }
}

/** The path of a cached file, which `make` writes if need be. Runs side by side never see half a file. */
export async function cached(name: string, make: (path: string) => Promise<void>): Promise<string> {
  const path = cachePath(name);
  if (existsSync(path)) return path;
  await withScratchFile(async (scratch) => {
    await make(scratch);
    await rename(scratch, path);
  });
  return path;
}
