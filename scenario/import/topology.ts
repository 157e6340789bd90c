import type { Attributes } from './attributes.ts';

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
