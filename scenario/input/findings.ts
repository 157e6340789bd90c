import { withCommas } from '../../core/units.ts';

/** A place in a document, such as `['links', 1, 'bandwidth']`. */
export type Path = readonly (string | number)[];

export interface Finding {
  readonly path: Path;
  readonly message: string;
  /** Points at the key, not at its value. */
  readonly atKey?: boolean;
}

const MOST_NAMED = 3;

/** What is wrong with a document, gathered so that it can all be told at once. */
export class Findings {
  readonly errors: Finding[] = [];
  private readonly alike = new Map<string, Finding[]>();
  private readonly warned = new Set<string>();

  error(path: Path, message: string, atKey = false): void {
    this.errors.push({ path, message, atKey });
  }

  /** Warnings of one `kind` are told as one, so that a thousand links do not give a thousand lines. */
  warn(path: Path, message: string, kind = message): void {
    this.warned.add(path.join('.'));
    if (!this.alike.get(kind)?.push({ path, message })) this.alike.set(kind, [{ path, message }]);
  }

  hasWarningAt(path: Path): boolean {
    return this.warned.has(path.join('.'));
  }

  get warnings(): Finding[] {
    return Array.from(this.alike.values(), ([first, ...rest]) => {
      const others = new Set(rest.map(({ path }) => path.join('.')));
      others.delete(first.path.join('.'));
      if (others.size === 0) return first;
      const more = others.size > MOST_NAMED ? ` and ${withCommas(others.size - MOST_NAMED)} more` : '';
      return { ...first, message: `${first.message} (likewise ${[...others].slice(0, MOST_NAMED).join(', ')}${more})` };
    });
  }
}
