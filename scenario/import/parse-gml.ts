import { LIMITS } from '../limits.ts';
import { decodeEntities } from './entities.ts';
import { quote } from './plain-text.ts';
import type { Remarks } from './remarks.ts';

/** GML is a list of keys, each with a number, a quoted text or another list. Numbers stay text here. */
export interface GmlEntry {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  readonly line: number;
  readonly value: string | readonly GmlEntry[];
}

const KEY = /^[\p{L}_]/u;
/** Writers leave some values bare that are not digits. */
const BARE_VALUE = /^([+\-−.\d]|(inf|infinity|nan|true|false)$)/i;

class GmlParser {
  /** Blanks, a comment, a quoted text that may lack its end, a bracket or a word. */
  private readonly pattern = /\s+|#[^\n]*|"[^"]*"?|[[\]]|[^\s"[\]#]+/y;
  private line = 1;
  private nextLine = 1;
  /** The start of the first text that ran over a line end: the likely place of a missing quote. */
  private firstLongText: number | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly remarks: Remarks,
  ) {}

  list(depth: number, openedAt: number): GmlEntry[] {
    if (depth > LIMITS.nesting) throw this.error(`lists are nested past the limit of ${LIMITS.nesting}`, openedAt);
    const entries: GmlEntry[] = [];
    for (let token = this.next(); token !== (depth === 0 ? undefined : ']'); token = this.next()) {
      if (token === undefined) throw this.error('this [ is never closed; add the missing ]', openedAt);
      if (token === ']') throw this.error('this ] closes nothing; remove it, or add the missing [', this.line);
      if (!KEY.test(token)) throw this.error(`expected a key such as node or label, not ${quote(token)}`, this.line);
      const { line } = this;
      entries.push({ name: token, key: token.toLowerCase(), line, value: this.value(token, line, depth) });
    }
    return entries;
  }

  private value(key: string, line: number, depth: number): GmlEntry['value'] {
    const token = this.next() ?? '';
    if (token === '[') return this.list(depth + 1, this.line);
    if (BARE_VALUE.test(token)) return token;
    if (!token.startsWith('"')) {
      throw this.error(`${quote(key)} needs a value: a number, a "text in straight quotes" or a [ list ]`, line);
    }
    if (token.length === 1 || !token.endsWith('"')) throw this.error('this text never ends; add the missing "', line);
    if (this.nextLine > this.line) this.firstLongText ??= this.line;
    return decodeEntities(token.slice(1, -1));
  }

  private next(): string | undefined {
    while (this.pattern.lastIndex < this.text.length) {
      const token = this.pattern.exec(this.text)?.[0] ?? '';
      this.line = this.nextLine;
      for (let at = token.indexOf('\n'); at >= 0; at = token.indexOf('\n', at + 1)) this.nextLine++;
      if (!/^[\s#]/.test(token)) return token;
    }
    return undefined;
  }

  private error(message: string, line: number): Error {
    const hint =
      this.firstLongText === undefined ? '' : ` (the text on line ${this.firstLongText} may lack its closing ")`;
    return this.remarks.error(message + hint, line);
  }
}

export function parseGml(text: string, remarks: Remarks): readonly GmlEntry[] {
  return new GmlParser(text, remarks).list(0, 1);
}
