import { mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileErrorText, InputError } from '../core/errors.ts';

export const DEFAULT_PARENT = 'layercast-results';

interface FolderRequest {
  /** The user's `--out`. Without it, a new folder under layercast-results/ is named after `name`. */
  readonly out?: string | undefined;
  readonly name: string;
  /** Allows replacing files in `out`. */
  readonly force?: boolean | undefined;
  /** Whether the work ahead could write a file or folder of this name. */
  isOwn(entry: string): boolean;
}

/** A folder that is known, before the work starts, to be writable and to hold nothing that would be lost. */
export class ResultsFolder {
  readonly path: string;
  private created = false;

  constructor({ out, name, force, isOwn }: FolderRequest) {
    if (out === '') throw new InputError('--out is empty; name a folder');
    try {
      this.path = out ?? this.createNumbered(name);
      this.created ||= mkdirSync(this.path, { recursive: true }) !== undefined;
      const inTheWay = force ? undefined : readdirSync(this.path).find(isOwn);
      if (inTheWay !== undefined) {
        throw new InputError(
          `${this.path} already holds ${inTheWay}; choose another --out, or add --force to replace it`,
        );
      }
      const probe = join(this.path, `.writable.${process.pid}`);
      writeFileSync(probe, '');
      rmSync(probe);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(
        `cannot write to ${out ?? DEFAULT_PARENT}: ${fileErrorText(error)}; choose another folder with --out`,
      );
    }
  }

  /** After a failure: removes the folder if it was made for this and is still empty. */
  abandon(): void {
    if (this.created && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  private createNumbered(name: string): string {
    const slug =
      name
        .replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-')
        .slice(0, 60)
        .replace(/^-|-$/g, '') || 'run';
    mkdirSync(DEFAULT_PARENT, { recursive: true });
    for (let number = 1; ; number++) {
      const path = join(DEFAULT_PARENT, number === 1 ? slug : `${slug}-${number}`);
      try {
        // Making the folder is the claim, so two runs at once get two folders.
        mkdirSync(path);
        this.created = true;
        return path;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
    }
  }
}
