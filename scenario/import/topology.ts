import { InputError } from '../../core/errors.ts';

/** By name in lower case. Empty values are left out. */
export interface Attributes {
  get(name: string): string | undefined;
}

export interface TopologyNode {
  readonly id: string;
  readonly line: number;
  readonly attributes: Attributes;
}

export interface TopologyEdge {
  readonly source: string;
  readonly target: string;
  readonly directed: boolean;
  readonly line: number;
  readonly attributes: Attributes;
}

/** A graph as its file gives it, whatever the format. */
export interface Topology {
  readonly attributes: Attributes;
  readonly nodes: readonly TopologyNode[];
  readonly edges: readonly TopologyEdge[];
}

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
const LONGEST_QUOTE = 60;

function someOf(cases: readonly string[]): string {
  const distinct = [...new Set(cases)];
  return distinct.slice(0, EXAMPLES).join('; ') + (distinct.length > EXAMPLES ? '; …' : '');
}

/** On one line, without control characters. */
export function plainText(text: string, longest: number): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.slice(0, longest).toWellFormed().trim().normalize('NFC');
}

export function quote(text: string): string {
  return JSON.stringify(text.slice(0, LONGEST_QUOTE)).replace(/\p{Cc}/gu, '\ufffd');
}

export function setAttribute(attributes: Map<string, string>, name: string, value: string): void {
  if (value.trim() !== '') attributes.set(name.trim().toLowerCase(), value.trim());
}

/** The first of these attributes that is there. */
export function firstOf(attributes: Attributes, names: readonly string[]): string | undefined {
  return names.map((name) => attributes.get(name)).find((value) => value !== undefined);
}
