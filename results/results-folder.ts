import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileErrorText, InputError } from '../core/errors.ts';
import { removeIfEmpty } from './file-swap.ts';
import { clearLeftovers, Stage } from './stage.ts';

export const DEFAULT_PARENT = 'layercast-results';

interface FolderRequest {
  /** The user's `--out`. Without it, a new folder under layercast-results/ is named after `name`. */
  readonly out?: string | undefined;
  readonly name: string;
  /** Allows replacing files in `out`. */
  readonly force?: boolean | undefined;
  /** Keeps the stage open until `close`. */
  readonly hold?: boolean;
  /** Whether the work ahead could write a file or folder of this name. */
  isOwn(entry: string): boolean;
}

/** A folder that is known, before the work starts, to be writable and to hold nothing that would be lost. */
export class ResultsFolder {
  readonly path: string;
  /** With `hold`, it is open, and keeps out others that are aimed at the same folder. */
  readonly stage: Stage;
  /** The outermost folder that was made for this. */
  private created: string | undefined = undefined;

  constructor({ out, name, force, hold, isOwn }: FolderRequest) {
    if (out === '') throw new InputError('--out is empty; name a folder');
    let stage: Stage | undefined;
    try {
      this.path = out ?? this.createNumbered(name);
      const made = mkdirSync(this.path, { recursive: true });
      this.created ??= made;
      // First, since it may be what has filled the disk.
      clearLeftovers(this.path);
      this.stage = stage = new Stage(this.path);
      const [rival] = clearLeftovers(this.path, stage);
      if (rival !== undefined) {
        throw new InputError(`process ${rival} is writing to ${this.path}; wait for it, or choose another --out`);
      }
      const inTheWay = force ? undefined : readdirSync(this.path).find(isOwn);
      if (inTheWay !== undefined) {
        throw new InputError(
          `${this.path} already holds ${inTheWay}; choose another --out, or add --force to replace it`,
        );
      }
      if (!hold) stage.close();
    } catch (error) {
      stage?.close();
      if (error instanceof InputError) throw error;
      throw new InputError(
        `cannot write to ${out ?? DEFAULT_PARENT}: ${fileErrorText(error)}; choose another folder with --out`,
      );
    }
  }

  /** Drops what was not committed, and removes the folder if it was made for this and is empty. */
  close(): void {
    this.stage.close();
    if (this.created === undefined) return;
    const outermost = resolve(this.created);
    for (let path = resolve(this.path); path.startsWith(outermost); path = dirname(path)) removeIfEmpty(path);
  }

  private createNumbered(name: string): string {
    const slug =
      name
        .replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-')
        .slice(0, 60)
        .replace(/^-|-$/g, '') || 'run';
    this.created = mkdirSync(DEFAULT_PARENT, { recursive: true });
    for (let number = 1; ; number++) {
      const path = numbered(join(DEFAULT_PARENT, slug), number);
      reclaim(path);
      try {
        // Making the folder is the claim, so two runs at once get two folders.
        mkdirSync(path);
        this.created ??= path;
        return path;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
    }
  }
}

const numbered = (path: string, number: number): string => (number === 1 ? path : `${path}-${number}`);

/** Removes a folder that holds nothing but what a dead run left. An empty one may be a live run's. */
function reclaim(folder: string): void {
  try {
    if (readdirSync(folder).length === 0) return;
    clearLeftovers(folder);
    removeIfEmpty(folder);
  } catch {
    // It is missing, or is somebody else's.
  }
}

/**
 * Names for results that may not replace those in `folder`, best first: beside it, and within it. Beside a mount point
 * they could vanish with a container, and beside the working directory nobody would look.
 */
export function placesBeside(folder: string, isFree = (path: string) => !existsSync(path)): string[] {
  const within = join(folder, 'incomplete');
  const beside = join(folder, '..', `${basename(resolve(folder))}-incomplete`);
  const holdsUs = join(process.cwd(), sep).startsWith(join(realpathSync(folder), sep));
  const sameDisk = statSync(folder).dev === statSync(dirname(beside)).dev;
  return (sameDisk && !holdsUs ? [beside, within] : [within]).map((stem) => {
    let number = 1;
    while (!isFree(numbered(stem, number))) number++;
    return numbered(stem, number);
  });
}

/** Undefined if the file is missing or damaged. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

/** The files of `inner`, a folder within `folder`, that match; by their paths from `folder`. */
export function filesMatching(folder: string, inner: string, matches: (name: string) => boolean): string[] {
  const isFolder = statSync(join(folder, inner), { throwIfNoEntry: false })?.isDirectory();
  const names = isFolder ? readdirSync(join(folder, inner)).filter(matches) : [];
  return names.map((name) => (inner === '.' ? name : `${inner}/${name}`));
}
