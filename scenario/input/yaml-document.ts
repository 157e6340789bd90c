import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  type Pair,
  parseDocument,
  type Scalar,
  type YAMLError,
} from 'yaml';
import { InputError, type Problem } from '../../core/errors.ts';
import { withCommas } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import type { Finding } from './findings.ts';
import { withoutExtensions } from './tidy.ts';

/** Under these keys `007` and `true` are names, and keep their spelling. */
const TEXT_KEYS = new Set(
  'name description from to sender receivers routers hosts accessPoint stations detail trace file'.split(' '),
);
/** Below such a key, or a sweep's path to one, the keys are a protocol's own, and none of them stands for a name. */
export const PARAMS_KEY = /^params$|^sessions\..+\.params(\.|$)/;
const MERGE_KEY = '<<';
/** An object's key of this name would vanish without a word. */
export const RESERVED_KEY = '__proto__';
export const RESERVED_KEY_PROBLEM = `"${RESERVED_KEY}" means something else to JavaScript, so it cannot be a key; rename it`;

/** What a value is part of, which settles how its scalars are read. */
type Scope = 'data' | 'text' | 'params';

/** An event's `link` is an index only if it is spelt as one: `01` and `1.1` are names. */
const isLinkName = (key: string, value: unknown): boolean =>
  key === 'link' && isScalar(value) && !/^(0|[1-9]\d*)$/.test(value.source ?? '');

function scopeUnder(key: string, value: unknown, outer: Scope): Scope {
  if (outer === 'params' || PARAMS_KEY.test(key)) return 'params';
  return TEXT_KEYS.has(key) || isLinkName(key, value) ? 'text' : 'data';
}

const ADVICE: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'a tab is used for indentation, which YAML forbids; indent with spaces',
  MULTIPLE_DOCS: 'a second document starts here; keep one in each file',
  RESOURCE_EXHAUSTION: `nested deeper than the limit of ${LIMITS.nesting} levels`,
  BLOCK_AS_IMPLICIT_KEY:
    'a key is out of line, or a value holds ": "; check the indentation, or put the value in quotes',
  TAG_RESOLVE_FAILED: 'tags such as this one are not read; remove it, or put the value in quotes',
};

/** What comes along when a scenario is copied from a page or from code. The parser's messages do not name these. */
const PASTED: readonly [RegExp, string][] = [
  [/^```/, 'this is a Markdown fence; remove the lines that start with ```'],
  [/^\s*\/[/*]/, 'comments start with #, and not with // or /*'],
  [/\u00a0/, 'this line holds a no-break space; replace it with a plain one'],
];

/** A YAML or JSON file as plain data, which remembers where each value stood. */
export class YamlDocument {
  readonly data: unknown;
  /** Mistakes that left the rest readable. */
  readonly problems: Problem[] = [];
  private readonly lines = new LineCounter();
  private readonly root: unknown;
  private readonly anchors = new Map<string, Node>();
  private readonly targets = new Map<Node, Node>();
  private values = 0;

  constructor(
    private readonly text: string,
    readonly source: string,
  ) {
    this.refuseDeepBrackets();
    const document = parseDocument(text, { lineCounter: this.lines, uniqueKeys: false, prettyErrors: false });
    const errors = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
    if (errors.length > 0) {
      this.refusePastedText(errors[0].pos[0]);
      // What follows a tab or a first slip is mostly its echo.
      const tabs = errors.filter(({ code }) => code === 'TAB_AS_INDENT');
      const causes = tabs.length > 0 ? tabs : errors.slice(0, 1);
      throw new InputError(
        causes.map(({ pos, code, message }) => this.at(pos[0], ADVICE[code] ?? `bad syntax: ${message}`)),
      );
    }
    this.root = document.contents;
    this.data = withoutExtensions(this.convert(this.root, 0, 'data'));
  }

  /** The finding, at the nearest place that the file has. */
  locate({ path, message, atKey }: Finding): Problem {
    let node = this.root as Node | undefined;
    let offset = node?.range?.[0] ?? 0;
    for (const [index, step] of path.entries()) {
      const parent = this.resolve(node);
      const pair = this.pairOf(parent, String(step));
      node = (isSeq(parent) ? parent.items[Number(step)] : pair?.value) as Node | undefined;
      const pointsAtKey = pair && ((atKey && index === path.length - 1) || !isScalar(node));
      offset = (pointsAtKey ? (pair.key as Node) : node)?.range?.[0] ?? offset;
    }
    return this.at(offset, message);
  }

  private at(offset: number, message: string): Problem {
    const { line, col } = this.lines.linePos(offset);
    return { source: this.source, line: Math.max(1, line), column: col, message };
  }

  private refusePastedText(offset: number): void {
    const line = this.text.split('\n')[Math.max(1, this.lines.linePos(offset).line) - 1];
    const advice = PASTED.find(([sign]) => sign.test(line))?.[1];
    if (advice !== undefined) throw new InputError([this.at(offset, advice)]);
  }

  /** The parser would take seconds over a flood of brackets before it gave up. */
  private refuseDeepBrackets(): void {
    const flood = /(?:[[{]\s{0,8}){500}/.exec(this.text);
    if (!flood) return;
    const line = this.text.slice(0, flood.index).split('\n').length;
    throw new InputError([{ source: this.source, line, message: ADVICE.RESOURCE_EXHAUSTION as string }]);
  }

  private resolve(node: unknown): unknown {
    return isAlias(node) ? this.targets.get(node) : node;
  }

  private pairOf(map: unknown, key: string): Pair | undefined {
    if (!isMap(map)) return undefined;
    const own = (name: string): Pair | undefined => map.items.find((pair) => String(pair.key) === name);
    const merged = this.resolve(own(MERGE_KEY)?.value);
    const bases = isSeq(merged) ? merged.items.map((item) => this.resolve(item)) : [merged];
    return own(key) ?? bases.map((base) => this.pairOf(base, key)).find((pair) => pair !== undefined);
  }

  private convert(value: unknown, depth: number, scope: Scope): unknown {
    if (value === null || value === undefined) return null;
    const node = value as Node;
    if (depth > LIMITS.nesting)
      this.refuse(node, `nested deeper than the limit of ${LIMITS.nesting} levels, or within itself`);
    if (++this.values > LIMITS.values) {
      this.refuse(node, `with its aliases expanded, the file passes the limit of ${withCommas(LIMITS.values)} values`);
    }
    if (isAlias(node)) {
      const target = this.targets.get(node) ?? this.anchors.get(node.source);
      if (!target) this.refuse(node, `no anchor &${node.source} comes before this alias; define it further up`);
      this.targets.set(node, target);
      return this.convert(target, depth + 1, scope);
    }
    if (node.anchor && !this.targets.has(node)) {
      this.anchors.set(node.anchor, node);
      this.targets.set(node, node);
    }
    if (isScalar(node)) return scope === 'text' && node.value !== null ? (node.source ?? node.value) : node.value;
    if (isSeq(node)) {
      if (scope !== 'text') node.items.forEach((item, index) => this.reportSplitNumber(node.items[index - 1], item));
      return node.items.map((item) => this.convert(item, depth + 1, scope));
    }
    return this.convertMap(node.items, depth, scope);
  }

  private convertMap(pairs: readonly Pair[], depth: number, scope: Scope): object {
    const own = new Map<string, unknown>();
    const merged: [string, unknown][] = [];
    let previous: { name: string; node: unknown } | undefined;
    for (const { key, value } of pairs) {
      if (!isScalar(key)) this.refuse((key ?? value) as Node, 'a key must be a plain word');
      const name = String(key.value);
      if (name === RESERVED_KEY) this.refuse(key, RESERVED_KEY_PROBLEM);
      if (value === null && previous && this.isSplitNumber(previous.node, key)) {
        const earlier = own.get(previous.name);
        own.set(previous.name, `${typeof earlier === 'string' ? earlier : previous.node.source},${key.source}`);
        previous.node = key;
        continue;
      }
      previous = { name, node: value };
      const converted = this.convert(value, depth + 1, scopeUnder(name, value, scope));
      if (name === MERGE_KEY) {
        for (const base of [converted].flat().reverse()) {
          if (typeof base !== 'object' || base === null)
            this.refuse(key, '<< merges keys, so it takes an alias such as *fast');
          merged.push(...Object.entries(base));
        }
      } else if (own.has(name)) this.report(key, `the key "${name}" is given twice here; keep one`);
      else own.set(name, converted);
    }
    return Object.fromEntries([...merged, ...own]);
  }

  /** Within brackets YAML cuts `0,5ms` in two at the comma. */
  private isSplitNumber(left: unknown, right: unknown): left is Scalar {
    if (!isScalar(left) || !isScalar(right) || typeof left.value !== 'number' || !left.range || !right.range)
      return false;
    return /^,\d$/.test(this.text.slice(left.range[1], right.range[0] + 1));
  }

  /** In a list, the two parts may also be two items. */
  private reportSplitNumber(left: unknown, right: unknown): void {
    const rest = (isScalar(right) && right.source) || '';
    if (!this.isSplitNumber(left, right) || !/^\d+\s*[^\d.e\s]/.test(rest)) return;
    const whole = left.source;
    const grouped = left.value !== 0 && /^\d{3}(?!\d)/.test(rest) ? `${whole}${rest} or ` : '';
    this.report(left, `in a list, the comma cuts "${whole},${rest}" in two; write ${grouped}${whole}.${rest}`);
  }

  private report(node: Node, message: string): void {
    this.problems.push(this.at(node.range?.[0] ?? 0, message));
  }

  private refuse(node: Node | null, message: string): never {
    throw new InputError([this.at(node?.range?.[0] ?? 0, message)]);
  }
}
