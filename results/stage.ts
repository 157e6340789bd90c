import { closeSync, lstatSync, mkdirSync, openSync, readdirSync, utimes, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileErrorText, RunError } from '../core/errors.ts';
import { filesUnder, NEW, settle, swap, swapHasBegun, withParent } from './file-swap.ts';
import { type FileContent, piecesOf, removeDeadDrafts } from './write-atomically.ts';
import { newMark, readMark } from './writer-mark.ts';

/** A process on another machine, or in another container, shows that it lives by touching its stage. */
const TOUCH_MILLISECONDS = 2000;
const DEAD_AFTER_MILLISECONDS = 60_000;

const open = new Set<Stage>();

/** For a process that is about to end without unwinding. */
export function closeAllStages(): void {
  for (const stage of open) stage.close();
}

/** Clears what dead processes left in a folder. Gives the ids of those on this machine that are still writing to it. */
export function clearLeftovers(folder: string, own?: Stage): number[] {
  removeDeadDrafts(folder);
  return readdirSync(folder).flatMap((name) => {
    const [path, mark] = [join(folder, name), readMark(name)];
    if (mark === undefined || path === own?.root) return [];
    if (mark.state === 'alive') return mark.pid;
    const idle = Date.now() - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (mark.state === 'dead' || swapHasBegun(path) || idle > DEAD_AFTER_MILLISECONDS) settle(path);
    return [];
  });
}

/** A hidden place within a folder, where files are made ready to enter it together. */
export class Stage {
  readonly root: string;
  /** Where the files wait. */
  readonly path: string;
  private readonly pulse: NodeJS.Timeout;

  constructor(readonly folder: string) {
    this.root = join(folder, newMark());
    this.path = join(this.root, NEW);
    mkdirSync(this.root);
    this.pulse = setInterval(() => utimes(this.root, new Date(), new Date(), () => {}), TOUCH_MILLISECONDS).unref();
    open.add(this);
    try {
      mkdirSync(this.path);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  write(name: string, content: FileContent): void {
    for (const _ of this.writeInSteps(name, content));
  }

  /** Yields the length of each piece, so that a long file can be given up. */
  *writeInSteps(name: string, content: FileContent): Generator<number> {
    const file = this.attempt(name, () => openSync(withParent(join(this.path, name)), 'w'));
    try {
      for (const piece of piecesOf(content)) {
        this.attempt(name, () => writeFileSync(file, piece));
        yield piece.length;
      }
    } finally {
      this.attempt(name, () => closeSync(file));
    }
  }

  /** A file does not replace a folder. */
  checkRoomFor(names: readonly string[]): void {
    for (const name of names) {
      this.attempt(name, () => {
        if (lstatSync(join(this.folder, name), { throwIfNoEntry: false })?.isDirectory()) throw Error('it is a folder');
      });
    }
  }

  /** Puts the files in place and takes the `stale` ones out, all at one instant. */
  commit(stale: readonly string[] = []): void {
    this.checkRoomFor(filesUnder(this.path));
    const isFile = (name: string): boolean =>
      lstatSync(join(this.folder, name), { throwIfNoEntry: false })?.isDirectory() === false;
    this.attempt('', () => {
      try {
        swap(this.root, stale.filter(isFile));
      } finally {
        this.close();
      }
    });
  }

  /** Without a commit, the folder is left as it was. */
  close(): void {
    if (!open.delete(this)) return;
    clearInterval(this.pulse);
    settle(this.root);
  }

  attempt<Result>(name: string, work: () => Result): Result {
    try {
      return work();
    } catch (cause) {
      throw new RunError(`cannot write ${join(this.folder, name)}: ${fileErrorText(cause)}`, { cause });
    }
  }
}

/** Gives `folder` the files that `fill` writes, in place of the `stale` ones; or, if that fails, leaves it as it was. */
export function replaceFiles(folder: string, stale: readonly string[], fill: (stage: Stage) => void): void {
  let stage: Stage;
  try {
    stage = new Stage(folder);
  } catch (cause) {
    throw new RunError(`cannot write to ${folder}: ${fileErrorText(cause)}`, { cause });
  }
  try {
    fill(stage);
    stage.commit(stale);
  } finally {
    stage.close();
  }
}
