/** A place in a document, such as `['links', 1, 'bandwidth']`. */
export type Path = readonly (string | number)[];

export interface Finding {
  readonly path: Path;
  readonly message: string;
  /** Points at the key, not at its value. */
  readonly atKey?: boolean;
}

/** What is wrong with a document, gathered so that it can all be told at once. */
export class Findings {
  readonly errors: Finding[] = [];
  readonly warnings: Finding[] = [];

  error(path: Path, message: string, atKey = false): void {
    this.errors.push({ path, message, atKey });
  }

  warn(path: Path, message: string): void {
    this.warnings.push({ path, message });
  }
}
