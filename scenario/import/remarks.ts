import { InputError } from '../../core/errors.ts';

/** Where the importer's remarks on one file go. */
export class Remarks {
  readonly warnings: string[] = [];

  constructor(private readonly source: string) {}

  error(message: string, line?: number): InputError {
    return new InputError([{ source: this.source, line, message }]);
  }

  warn(message: string): void {
    this.warnings.push(message);
  }

  /** One warning for all of a kind, with the first few as examples. */
  warnOf(cases: readonly string[], message: string): void {
    if (cases.length > 0) this.warn(`${message} (${cases.length}: ${someOf(cases)})`);
  }
}

const EXAMPLES = 3;

function someOf(cases: readonly string[]): string {
  const distinct = [...new Set(cases)];
  return distinct.slice(0, EXAMPLES).join('; ') + (distinct.length > EXAMPLES ? '; …' : '');
}
