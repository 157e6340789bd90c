// Replaces several files of a folder at one instant. The folder itself cannot be renamed: it may hold the user's
// files, or be a mount point or the working directory. So each name first becomes a symbolic link through
// STAGE/current, which leads to the old files. One rename turns `current` to the new ones, and then the files
// take their links' places. A process that dies on the way leaves links that all show the same side.
import {
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';

export const NEW = 'new';
const OLD = 'old';
const CURRENT = 'current';
/** Where there are no links, it goes first and comes last, so that a folder that has one is whole. */
export const SUMMARY_FILE = 'summary.json';

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;
const entryAt = (path: string): ReturnType<typeof lstatSync> => lstatSync(path, { throwIfNoEntry: false });
const linkAt = (path: string): string => (entryAt(path)?.isSymbolicLink() ? readlinkSync(path) : '');
const summaryLast = (a: string, b: string): number => Number(a === SUMMARY_FILE) - Number(b === SUMMARY_FILE);

/** By their paths from `folder`, with `/` between the parts. */
export function filesUnder(folder: string): string[] {
  return (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)).map((name) => `${entry.name}/${name}`) : entry.name,
  );
}

export function withParent(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

function move(from: string, to: string): void {
  try {
    renameSync(from, withParent(to));
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    rmSync(to, { force: true });
    copyFileSync(from, to);
    rmSync(from);
  }
}

/** Turns the folder from its old files to those in STAGE/new, and from the `stale` ones to none. `settle` must follow. */
export function swap(stage: string, stale: readonly string[]): void {
  const folder = dirname(stage);
  const names = [...new Set([...filesUnder(join(stage, NEW)), ...stale])].sort(summaryLast);
  const next = join(stage, 'next');
  const point = (path: string, target: string): void => {
    symlinkSync(target, next, target === OLD || target === NEW ? 'dir' : 'file');
    renameSync(next, path);
  };
  try {
    mkdirSync(join(stage, OLD));
    point(join(stage, CURRENT), OLD);
    for (const name of names) {
      const path = withParent(join(folder, name));
      if (entryAt(path)) linkSync(path, withParent(join(stage, OLD, name)));
      point(path, relative(realpathSync(dirname(path)), join(realpathSync(stage), CURRENT, name)));
    }
    point(join(stage, CURRENT), NEW);
  } catch (error) {
    if (codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT') throw error;
    // Windows, FAT and some shared folders have no links.
    for (const name of names.toReversed()) {
      if (!isVacant(stage, name)) move(join(folder, name), join(stage, OLD, name));
    }
    rmSync(next, { force: true });
    writeFileSync(next, '');
    rmSync(join(stage, CURRENT), { force: true });
    renameSync(next, join(stage, CURRENT));
  }
}

/** Whether the folder has nothing of that name but, at most, a link through the stage. */
function isVacant(stage: string, name: string): boolean {
  const path = join(dirname(stage), name);
  return entryAt(path) === undefined || linkAt(path).includes(join(basename(stage), CURRENT));
}

export function swapHasBegun(stage: string): boolean {
  return existsSync(join(stage, OLD));
}

/** Finishes a swap that has turned, or undoes one that has not, and removes the stage. It may be cut short and repeated. */
export function settle(stage: string): void {
  if (swapHasBegun(stage)) {
    const folder = dirname(stage);
    const current = join(stage, CURRENT);
    const [kept, dropped] = entryAt(current) && linkAt(current) !== OLD ? [NEW, OLD] : [OLD, NEW];
    for (const name of filesUnder(join(stage, kept)).sort(summaryLast)) {
      if (isVacant(stage, name)) move(join(stage, kept, name), join(folder, name));
    }
    const gone = filesUnder(join(stage, dropped)).filter((name) => isVacant(stage, name));
    for (const name of gone) rmSync(join(folder, name), { force: true });
    for (const inner of new Set(gone.map(dirname))) if (inner !== '.') removeIfEmpty(join(folder, inner));
    // Before `current`, without which these would pass for files to bring back.
    rmSync(join(stage, OLD), { recursive: true, force: true });
  }
  rmSync(stage, { recursive: true, force: true });
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something, and stays.
  }
}
