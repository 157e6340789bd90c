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

export function setAttribute(attributes: Map<string, string>, name: string, value: string): void {
  if (value.trim() !== '') attributes.set(name.trim().toLowerCase(), value.trim());
}

/** The first of these attributes that is there. */
export function firstOf(attributes: Attributes, names: readonly string[]): string | undefined {
  return names.map((name) => attributes.get(name)).find((value) => value !== undefined);
}
