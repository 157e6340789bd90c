// What plug-ins read, so that a sweep can tell whether its earlier runs still hold.
import { constants, fstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sha256 } from '../../results/sha256.ts';

/** For each path, a hash of what was there. */
export type PluginData = Readonly<Record<string, string>>;

/** In place of a hash: what was read cannot be had again. */
const GONE = 'gone';
/** What lies here looks like a file, and is another at each look. */
const NOT_ON_DISK = /^\/(dev\/(?!shm\/)|proc\/|sys\/)/;

/** Since this thread began. A module that is loaded once reads its data once, for all later runs too. */
const seen = new Map<string, { readonly hash: string; readonly stamp: string }>();
let isLooking = false;

export function pluginDataSoFar(): PluginData {
  return Object.fromEntries(Array.from(seen, ([path, { hash }]) => [path, hash]));
}

export function merged(earlier: PluginData, later: PluginData): PluginData {
  const entries = Object.entries(later).map(([path, hash]) => [path, (earlier[path] ?? hash) === hash ? hash : GONE]);
  return { ...earlier, ...Object.fromEntries(entries) };
}

/** The first path that would now give something else. */
export function changedData(data: PluginData = {}): string | undefined {
  return Object.keys(data).find((path) => data[path] === GONE || hashOf(path) !== data[path]);
}

/** For input that is no file. */
export function noteUnrepeatable(source: string): void {
  seen.set(source, { hash: GONE, stamp: '' });
}

/** Notes a call to the function `name` of `fs`. If that reads what cannot be read again, it gives the name of that. */
export function noteRead(name: string, [target, flags]: readonly unknown[]): string | undefined {
  if (isLooking || (name.startsWith('open') && onlyWrites(flags))) return undefined;
  isLooking = true;
  try {
    // Any other descriptor of a file was noted when it was opened.
    if (typeof target === 'number' && target !== 0 && fstatSync(target).isFile()) return undefined;
    const isPath = typeof target === 'string' || target instanceof Uint8Array;
    const path = target instanceof URL ? fileURLToPath(target) : isPath ? resolve(String(target)) : undefined;
    const stream =
      target === 0 ? 'its standard input' : typeof target === 'number' ? 'a pipe or a device' : path && look(path);
    if (!stream || name === 'existsSync') return undefined;
    noteUnrepeatable(stream);
    return stream;
  } catch {
    // The plug-in's own call fails in the same way.
    return undefined;
  } finally {
    isLooking = false;
  }
}

function onlyWrites(flags: unknown): boolean {
  return typeof flags === 'number' ? (flags & constants.O_WRONLY) !== 0 : /^(w|a[sx]?$)/.test(String(flags));
}

/** Gives the path back if it is neither a file nor a folder. */
function look(path: string): string | undefined {
  if (path === '/dev/null') return undefined;
  const stats = statSync(path, { throwIfNoEntry: false });
  if (NOT_ON_DISK.test(path) || (stats && !stats.isFile() && !stats.isDirectory())) return path;
  const stamp = `${stats?.size} ${stats?.ctimeMs}`;
  const earlier = seen.get(path);
  if (earlier?.stamp === stamp) return undefined;
  const hash = hashOf(path);
  seen.set(path, { hash: (earlier?.hash ?? hash) === hash ? hash : GONE, stamp });
  return undefined;
}

function hashOf(path: string): string {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return sha256(readdirSync(path).sort().join('/')).slice(0, 16);
    return stats.isFile() ? sha256(readFileSync(path)).slice(0, 16) : GONE;
  } catch {
    return 'unreadable';
  }
}
