import { basename, isAbsolute, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { readFile } from '../read-file.ts';

interface NamedFile {
  /** What the resolved scenario calls it. */
  readonly key: string;
  /** What messages call it. */
  readonly source: string;
  readonly bytes: Uint8Array;
}

/** The files that a scenario names: from the disk, or from a bundle on a worker. */
export class NamedFiles {
  /** All that were read, by key. */
  readonly bundled: Record<string, Uint8Array> = {};
  private readonly known = new Map<string, NamedFile>();

  constructor(private readonly origin: { folder: string } | { files: Readonly<Record<string, Uint8Array>> }) {}

  read(path: string, limit: number): NamedFile {
    let file = this.known.get(path);
    if (file === undefined) {
      file = this.open(path, limit);
      this.known.set(path, file);
      this.bundled[file.key] = file.bytes;
    }
    return file;
  }

  private open(path: string, limit: number): NamedFile {
    if ('files' in this.origin) {
      if (!Object.hasOwn(this.origin.files, path)) throw new InputError(`${path} did not come with the scenario`);
      return { key: path, source: path, bytes: this.origin.files[path] };
    }
    const source = isAbsolute(path) ? path : join(this.origin.folder, path.replaceAll('\\', '/'));
    // A plain name is safe in any folder, and as a key of a ConfigMap.
    const name = basename(source)
      .replace(/[^\w.-]+|^\.+/g, '_')
      .slice(-100);
    let key = `inputs/${name}`;
    const isTaken = (): boolean => Object.keys(this.bundled).some((other) => other.toLowerCase() === key.toLowerCase());
    for (let copy = 2; isTaken(); copy++) key = `inputs/${copy}-${name}`;
    return { key, source, bytes: readFile(source, limit) };
  }
}
