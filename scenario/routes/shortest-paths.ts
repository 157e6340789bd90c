import { Heap, type HeapItem } from '../../core/heap.ts';
import { NO_LINK } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';

/** One direction of a link that leads to a router. */
export interface Edge {
  readonly link: number;
  readonly from: Vertex;
  readonly to: Vertex;
  readonly delay: Time;
  /** Infinity while it cannot be used. */
  cost: number;
}

/** A router, or the host from which a search starts. Its `key` is the cost of its path, and its `order` the delay. */
export class Vertex implements HeapItem {
  key = Infinity;
  order = 0;
  position = -1;
  /** Its place in a breadth-first walk from the root, in the file's order. Of equal paths, that from the lower wins. */
  rank = -1;
  /** The last edge of its path. */
  via: Edge | undefined = undefined;
  readonly exits: Edge[] = [];
  readonly entries: Edge[] = [];

  constructor(readonly node: number) {}

  get link(): number {
    return this.via?.link ?? NO_LINK;
  }
}

/**
 * Dijkstra's search from one root: least cost, then least delay, then the file's order. When edges change it searches
 * again only where they matter. It keeps its state in the vertices, so those serve one search at a time.
 */
export class ShortestPaths {
  /** All that the root can reach when every link is up, by rank. */
  readonly vertices: readonly Vertex[];
  private readonly queue = new Heap<Vertex>();
  private touched: Vertex[] = [];

  constructor(root: Vertex) {
    const vertices = (this.vertices = [root]);
    root.rank = 0;
    for (const { exits } of vertices) for (const { to } of exits) if (to.rank < 0) to.rank = vertices.push(to) - 1;
    root.key = root.order = 0;
    this.queue.place(root);
    this.settle();
  }

  /** Call once these edges have their new costs. Gives the vertices whose paths may have changed, some of them twice. */
  update(changed: readonly Edge[]): readonly Vertex[] {
    const cutOff = (this.touched = [] as Vertex[]);
    const cut = (edge: Edge): void => {
      if (edge.to.via !== edge) return;
      edge.to.via = undefined;
      edge.to.key = Infinity;
      cutOff.push(edge.to);
    };
    changed.forEach(cut);
    for (const { exits } of cutOff) exits.forEach(cut);
    for (const { entries } of cutOff.slice()) for (const edge of entries) this.relax(edge);
    for (const edge of changed) this.relax(edge);
    this.settle();
    return this.touched;
  }

  /** Leaves the vertices ready for the next search. */
  close(): void {
    for (const vertex of this.vertices) {
      vertex.key = Infinity;
      vertex.rank = -1;
      vertex.via = undefined;
    }
  }

  private settle(): void {
    for (let vertex = this.queue.first; vertex !== undefined; vertex = this.queue.first) {
      this.queue.remove(vertex);
      for (const edge of vertex.exits) this.relax(edge);
    }
  }

  private relax(edge: Edge): void {
    const { from, to } = edge;
    const cost = from.key + edge.cost;
    if (cost === Infinity || cost > to.key) return;
    const delay = from.order + edge.delay;
    if (cost < to.key || delay < to.order) {
      to.key = cost;
      to.order = delay;
      this.queue.place(to);
    } else if (delay > to.order || from.rank >= (to.via as Edge).from.rank) return;
    to.via = edge;
    this.touched.push(to);
  }
}
