import { withCommas } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import type { Declaration } from '../schema.ts';
import { nearest } from '../suggest.ts';

export interface DraftNode {
  readonly id: number;
  readonly name: string;
  readonly group: string;
  role: 'sender' | 'receiver' | 'router';
  readonly flows: number[];
}

/** Suggestions cost a pass over all names, so a file full of unknown ones gets only so many. */
const MOST_SUGGESTIONS = 50;

/** The routers, then the hosts, with their groups expanded. */
export class NodeTable {
  readonly nodes: DraftNode[] = [];
  private readonly byName = new Map<string, readonly number[]>();
  private suggestions = 0;

  constructor(
    declaration: Declaration,
    private readonly findings: Findings,
  ) {
    for (const key of ['routers', 'hosts'] as const) {
      for (const [index, entry] of declaration[key].entries()) {
        const { name, count } = typeof entry === 'string' ? { name: entry, count: undefined } : entry;
        if (this.nodes.length + (count ?? 1) > LIMITS.nodes) {
          findings.error([key, index], `this passes the limit of ${withCommas(LIMITS.nodes)} nodes in all`);
          return;
        }
        this.declare([key, index], name, count, key === 'routers' ? 'router' : 'receiver');
      }
    }
  }

  /** As `lookUp`, for a name whose mistakes are reported elsewhere. */
  find(name: string): readonly number[] {
    return this.byName.get(name) ?? [];
  }

  /** The node, or the group's members. An unknown name is reported, and gives none. */
  lookUp(name: string, path: Path): readonly number[] {
    const ids = this.byName.get(name);
    if (ids !== undefined) return ids;
    const close = this.suggestions++ < MOST_SUGGESTIONS ? nearest(name, this.byName.keys()) : undefined;
    const advice = close === undefined ? 'add it to hosts or routers' : `did you mean "${close}"?`;
    this.findings.error(path, `unknown node "${name}"; ${advice}`);
    return [];
  }

  lookUpHosts(name: string, path: Path): readonly number[] {
    const ids = this.lookUp(name, path);
    if (ids.length === 0 || this.nodes[ids[0]].role !== 'router') return ids;
    this.findings.error(
      path,
      `"${name}" is a router, and only hosts send and receive; link a host to it, and name that`,
    );
    return [];
  }

  private declare(path: Path, group: string, count: number | undefined, role: DraftNode['role']): void {
    const names = count === undefined ? [group] : Array.from({ length: count }, (_, index) => `${group}-${index + 1}`);
    const taken = [group, ...names].find((name) => this.byName.has(name));
    if (taken !== undefined) return this.findings.error(path, `the name "${taken}" is used twice; rename one`);
    const ids = names.map((name) => {
      const id = this.nodes.length;
      this.nodes.push({ id, name, group, role, flows: [] });
      this.byName.set(name, [id]);
      return id;
    });
    this.byName.set(group, ids);
  }
}

/** Divides the larger of two groups evenly, and in order, among the smaller. */
export function pairUp(left: readonly number[], right: readonly number[]): [number, number][] {
  const length = left.length === 0 || right.length === 0 ? 0 : Math.max(left.length, right.length);
  const member = (ids: readonly number[], index: number): number => ids[Math.floor((index * ids.length) / length)];
  return Array.from({ length }, (_, index) => [member(left, index), member(right, index)]);
}
