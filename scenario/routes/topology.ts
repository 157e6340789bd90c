import type { LinkSpec, NodeSpec } from '../../core/network.ts';

/** What routes are found in. */
export class Topology {
  constructor(
    readonly nodes: readonly Pick<NodeSpec, 'role'>[],
    readonly links: readonly LinkSpec[],
    /** By node. */
    private readonly outgoing: readonly (readonly number[] | undefined)[],
  ) {}

  linksFrom(node: number): readonly number[] {
    return this.outgoing[node] ?? [];
  }
}
