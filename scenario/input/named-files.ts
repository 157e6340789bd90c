import { InputError } from '../../core/errors.ts';

interface File {
  /** What messages call it. */
  readonly source: string;
  readonly bytes: Uint8Array;
}

/** How a host lets a scenario have the files that it names. Both functions fail with an InputError. */
export interface FileReader {
  /** `path` is as the scenario has it, and `limit` is in bytes. */
  read(path: string, limit: number): File;
  /** Undoes gzip, and gives other bytes back as they are. Without it, a compressed file is refused. */
  unpack?(bytes: Uint8Array, source: string, limit: number): Uint8Array;
}

interface NamedFile extends File {
  /** What the resolved scenario calls it. */
  readonly key: string;
}

export function fileName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** The files that a scenario names. Each is read once, and kept for the bundle. */
export class NamedFiles {
  /** All that were read, by key. */
  readonly bundled: Record<string, Uint8Array> = {};
  private readonly known = new Map<string, NamedFile>();

  constructor(private readonly reader: FileReader) {}

  /** On a worker, where each file is under its key already. */
  static ofBundle(files: Readonly<Record<string, Uint8Array>>, unpack: FileReader['unpack']): NamedFiles {
    const read = (path: string): never => {
      throw new InputError(`${path} did not come with the scenario`);
    };
    const named = new NamedFiles({ read, unpack });
    for (const [key, bytes] of Object.entries(files)) named.known.set(key, { key, source: key, bytes });
    return named;
  }

  read(path: string, limit: number): NamedFile {
    let file = this.known.get(path);
    if (file === undefined) {
      const { source, bytes } = this.reader.read(path, limit);
      file = { key: this.keyFor(source), source, bytes };
      this.known.set(path, file);
      this.bundled[file.key] = bytes;
    }
    return file;
  }

  unpacked({ bytes, source }: NamedFile, limit: number): Uint8Array {
    return this.reader.unpack?.(bytes, source, limit) ?? bytes;
  }

  /** A plain name is safe in any folder, and as a key of a ConfigMap. */
  private keyFor(source: string): string {
    const name = fileName(source)
      .replace(/[^\w.-]+|^\.+/g, '_')
      .slice(-100);
    let key = `inputs/${name}`;
    const isTaken = (): boolean => Object.keys(this.bundled).some((other) => other.toLowerCase() === key.toLowerCase());
    for (let copy = 2; isTaken(); copy++) key = `inputs/${copy}-${name}`;
    return key;
  }
}
