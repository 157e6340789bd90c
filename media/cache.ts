import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { fileErrorText, RunError } from '../core/errors.ts';
import { sha256 } from '../results/sha256.ts';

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
  return `${sha256(JSON.stringify(ingredients)).slice(0, 32)}.${extension}`;
}

/** Lends `work` an empty folder, on the same disk as the cache. */
export async function withScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  let folder: string;
  try {
    await mkdir(cachePath(''), { recursive: true, mode: 0o700 });
    folder = await mkdtemp(cachePath('unfinished-'));
  } catch (error) {
    throw cacheFailure(error);
  }
  try {
    return await work(folder);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall === undefined ? error : cacheFailure(error);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The path of a cached file, which `make` writes if need be. Runs side by side never see half a file. */
export async function cached(name: string, make: (path: string) => Promise<void>): Promise<string> {
  const path = cachePath(name);
  if (existsSync(path)) return path;
  await withScratchFolder(async (folder) => {
    await make(join(folder, name));
    await rename(join(folder, name), path);
  });
  return path;
}

function cacheFailure(error: unknown): RunError {
  const advice = 'set LAYERCAST_CACHE to another folder';
  return new RunError(`cannot write the video cache in ${cachePath('')}: ${fileErrorText(error)}; ${advice}`);
}
