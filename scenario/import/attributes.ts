import { plainText } from './plain-text.ts';
import type { Remarks } from './remarks.ts';

export function withoutPunctuation(name: string): string {
  return name.replace(/[\s_.()[\]-]+/g, '');
}

export interface Attribute {
  /** As the file spells it. */
  readonly name: string;
  readonly value: string;
}

/** Those of a graph, a node or an edge, by plain names: `Edge Label` is `edgelabel`. It notes which were taken. */
export class Attributes {
  readonly all: Map<string, Attribute>;
  readonly taken: string[] = [];

  constructor(defaults?: Attributes) {
    this.all = new Map(defaults?.all);
  }

  /** An empty value is none. */
  set(name: string, value: string): void {
    if (value.trim() !== '')
      this.all.set(withoutPunctuation(name).toLowerCase(), { name: name.trim(), value: value.trim() });
  }

  /** The first of these that is there. */
  take(...names: readonly string[]): string | undefined {
    const name = names.find((wanted) => this.all.has(wanted));
    if (name === undefined) return undefined;
    this.taken.push(name);
    return this.all.get(name)?.value;
  }
}

/** They say nothing of the network. */
const BOOKKEEPING = new Set(['id', 'key', 'multigraph']);
const MOST_NAMED = 100;

/** Names the attributes that no element of a kind had taken. */
export function warnOfUntaken(kind: string, elements: readonly Attributes[], remarks: Remarks): void {
  const names = new Map<string, string>();
  for (const { all } of elements) for (const [key, { name }] of all) names.set(key, plainText(name, 60));
  for (const { taken } of elements) for (const key of taken) names.delete(key);
  const left = [...names].filter(([key]) => !BOOKKEEPING.has(key)).map(([, name]) => name);
  const more = left.length > MOST_NAMED ? ', …' : '';
  if (left.length > 0)
    remarks.warn(`attributes of ${kind} that are left out: ${left.slice(0, MOST_NAMED).join(', ')}${more}`);
}
