import type { NodeSpec } from '../../core/network.ts';
import { withCommas } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import type { Declaration } from '../schema.ts';
import { nearest } from '../suggest.ts';

export interface DraftNode {
  readonly id: number;
  readonly name: string;
  readonly group: string;
  place?: NodeSpec['place'];
  role: 'sender' | 'receiver' | 'router';
  flows: readonly number[];
}

/** Suggestions cost a pass over all names, so a file full of unknown ones gets only so many. */
const MOST_SUGGESTIONS = 50;
const MEMBER_NAME = /^(.*)-([1-9]\d*)$/s;
const NO_FLOWS: readonly number[] = [];

/** The routers, then the hosts, with their groups expanded. */
export class NodeTable {
  readonly nodes: DraftNode[] = [];
  /** The names that the scenario declares. A group's members are found by their numbers. */
  private readonly byName = new Map<string, readonly number[]>();
  private readonly groups = new Set<string>();
  /** For declared names such as `viewer-7`: the least number after each stem. */
  private readonly leastNumbers = new Map<string, number>();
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
        if (typeof entry !== 'string' && entry.place)
          for (const id of this.find(name)) this.nodes[id].place = entry.place;
      }
    }
  }

  /** As `lookUp`, for a name whose mistakes are reported elsewhere. */
  find(name: string): readonly number[] {
    const declared = this.byName.get(name);
    if (declared !== undefined) return declared;
    const [, group, number] = MEMBER_NAME.exec(name) ?? [];
    const member = this.groups.has(group) ? this.byName.get(group)?.[Number(number) - 1] : undefined;
    return member === undefined ? [] : [member];
  }

  /** The node, or the group's members. An unknown name is reported, and gives none. */
  lookUp(name: string, path: Path): readonly number[] {
    const ids = this.find(name);
    if (ids.length > 0) return ids;
    const close = this.suggestions++ < MOST_SUGGESTIONS ? nearest(name, this.allNames()) : undefined;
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

  /** Notes that a flow starts or ends at these nodes. */
  addFlow(flow: number, ids: Iterable<number>): void {
    // Most nodes have one flow, and share its list.
    const alone = [flow];
    for (const id of ids) {
      const node = this.nodes[id];
      if (node.flows.length > 1) (node.flows as number[]).push(flow);
      else node.flows = node.flows.length === 0 ? alone : [node.flows[0], flow];
    }
  }

  private *allNames(): Generator<string> {
    for (const { name } of this.nodes) yield name;
    yield* this.groups;
  }

  private declare(path: Path, group: string, count: number | undefined, role: DraftNode['role']): void {
    const clash = this.leastNumbers.get(group) ?? Infinity;
    const taken = this.find(group).length > 0 ? group : clash <= (count ?? 0) ? `${group}-${clash}` : undefined;
    if (taken !== undefined) return this.findings.error(path, `the name "${taken}" is used twice; rename one`);
    const ids = Array.from({ length: count ?? 1 }, (_, index) => {
      const id = this.nodes.length;
      this.nodes.push({
        id,
        name: count === undefined ? group : `${group}-${index + 1}`,
        group,
        role,
        flows: NO_FLOWS,
      });
      return id;
    });
    this.byName.set(group, ids);
    if (count !== undefined) this.groups.add(group);
    const [, stem, number] = MEMBER_NAME.exec(group) ?? [];
    if (stem !== undefined)
      this.leastNumbers.set(stem, Math.min(Number(number), this.leastNumbers.get(stem) ?? Infinity));
  }
}

export function pairCount(left: number, right: number): number {
  return left === 0 || right === 0 ? 0 : Math.max(left, right);
}

/** Divides the larger of two groups evenly, and in order, among the smaller. */
export function* pairUp(left: readonly number[], right: readonly number[]): Generator<[number, number]> {
  const length = pairCount(left.length, right.length);
  const member = (ids: readonly number[], index: number): number => ids[Math.floor((index * ids.length) / length)];
  for (let index = 0; index < length; index++) yield [member(left, index), member(right, index)];
}
