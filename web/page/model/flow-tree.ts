import { bisectRight, group } from 'd3-array';
import type { PageData, PageFlow } from '../../data/page-data.ts';

/** The links from a receiver back to its sender, each in the direction of the data, and when they are its path. */
export interface PagePath {
  readonly from: number;
  readonly to: number;
  readonly links: readonly number[];
}

/** A flow's tree over time. */
export class FlowTree {
  /** When it changes, in order, from 0. */
  private readonly starts: readonly number[];
  /** By node, the links by which it is ever reached. */
  private readonly arrivals: ReadonlyMap<number, readonly number[]>;

  constructor(
    private readonly data: PageData,
    private readonly flow: PageFlow,
  ) {
    this.starts = [
      ...new Set([0, ...Object.values(flow.timesInTree).flatMap((spans) => spans.map(([from]) => from))]),
    ].sort((a, b) => a - b);
    this.arrivals = group(flow.tree, (link) => data.links[link].to);
  }

  /** The start of the stretch around `time` in which it stays as it is. */
  sameSince(time: number): number {
    return this.starts[bisectRight(this.starts, time) - 1];
  }

  linksAt(time: number): readonly number[] {
    return this.flow.tree.filter((link) => this.has(link, time));
  }

  pathAt(node: number, time: number): number[] {
    const links = [];
    const linkInto = (at: number): number | undefined => this.arrivals.get(at)?.find((link) => this.has(link, time));
    for (let link = linkInto(node); link !== undefined; link = linkInto(this.data.links[link].from)) links.push(link);
    return links;
  }

  pathsTo(node: number): PagePath[] {
    const paths: PagePath[] = [];
    for (const from of this.starts) {
      const links = this.pathAt(node, from);
      const last = paths.at(-1);
      if (last?.links.join() === links.join()) continue;
      if (last !== undefined) paths[paths.length - 1] = { ...last, to: from };
      paths.push({ from, to: Infinity, links });
    }
    return paths;
  }

  private has(link: number, time: number): boolean {
    return this.flow.timesInTree[link]?.some(([from, to]) => from <= time && time < to) ?? true;
  }
}
