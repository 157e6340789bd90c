import { copyFileSync, existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileErrorText, InputError } from '../../core/errors.ts';
import { filesUnder, removeIfEmpty, withParent } from '../../results/file-swap.ts';
import { placesBeside } from '../../results/results-folder.ts';
import { clearLeftovers, replaceFiles } from '../../results/stage.ts';

/** An empty file in a folder whose results are to replace those beside it, once they are complete. */
const MARK = '.replacement';

interface Earlier {
  readonly force: boolean | undefined;
  isComplete(folder: string): boolean;
  canResume(folder: string): boolean;
}

const isMarked = (folder: string): boolean => existsSync(join(folder, MARK));

/** Where work for the folder `home` is done: there, or beside it if it would replace complete results. */
export function chooseWorkplace(home: string, { force, isComplete, canResume }: Earlier): string {
  if (!existsSync(join(home, '.')) || home === '') return home;
  let failure: unknown;
  try {
    clearLeftovers(home);
  } catch {
    // The check of the folder says what is wrong with it.
    return home;
  }
  const places = placesBeside(home, (path) => !existsSync(path) || isMarked(path));
  const begun = places.find(isMarked);
  if (begun !== undefined && (force || canResume(begun))) return begun;
  if (!force || !isComplete(home)) return home;
  for (const place of places) {
    try {
      mkdirSync(place);
      writeFileSync(join(place, MARK), '');
      return place;
    } catch (error) {
      failure = error;
    }
  }
  throw new InputError(`cannot write to ${home}: ${fileErrorText(failure)}; choose another folder with --out`);
}

/** Moves complete results to their home, in place of the `stale` files there. */
export function moveHome(workplace: string, home: string, stale: readonly string[]): void {
  const names = filesUnder(workplace).filter((name) => !/(^|\/)\./.test(name));
  // The workplace stays whole until the home is, so that a kill loses neither.
  replaceFiles(home, stale, (stage) => {
    for (const name of names)
      stage.attempt(name, () => share(join(workplace, name), withParent(join(stage.path, name))));
  });
  for (const name of [...names, MARK]) rmSync(join(workplace, name));
  const folders = new Set(names.flatMap((name) => [dirname(name), dirname(dirname(name)), '.']));
  for (const inner of [...folders].sort((a, b) => b.length - a.length)) removeIfEmpty(join(workplace, inner));
}

function share(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to);
  }
}
