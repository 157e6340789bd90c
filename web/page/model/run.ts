import { greatest, groups, sum } from 'd3-array';
import { type FullRow, fullRows } from '../../../results/descriptors.ts';
import type { PageCapacity, PageData, PageReceiver } from '../../data/page-data.ts';
import { FlowTree, type PagePath } from './flow-tree.ts';
import { SeriesPool } from './series-pool.ts';
import { toldApart } from './told-apart.ts';

export interface Receiver extends PageReceiver {
  readonly index: number;
  readonly name: string;
  readonly session: number;
  readonly summary: FullRow;
}

/** A run as the page sees it: finished, or as far as it has got. */
export class Run {
  /** Seconds. */
  readonly now: number;
  readonly series: SeriesPool;
  readonly receivers: readonly Receiver[];
  /** Without those that never came or only passed by, unless that leaves none. */
  readonly audience: readonly Receiver[];
  /** How many flows' data crosses each link, at the end. */
  readonly flowsOn: Uint32Array;
  /** The same for each cell. */
  readonly flowsIn: Uint32Array;
  /** A host can receive in several flows, so its name alone may not tell which is meant. */
  readonly describe: (receiver: Receiver) => string;
  /** By flow. */
  readonly trees: readonly FlowTree[];

  constructor(
    readonly data: PageData,
    pool: DataView,
  ) {
    this.now = data.summary.duration;
    this.series = new SeriesPool(pool, data.interval, data.seriesEnd);
    const rows = fullRows(data.summary);
    this.receivers = data.receivers.map((receiver, index) => ({
      ...receiver,
      index,
      name: data.nodes[receiver.node].name,
      session: data.flows[receiver.flow].session,
      summary: rows[index],
    }));
    const came = this.receivers.filter(({ neverCame, passedBy }) => !neverCame && !passedBy);
    this.audience = came.length > 0 ? came : this.receivers;
    const withSession = toldApart(
      this.receivers,
      ({ name }) => name,
      ({ summary }) => summary.session,
    );
    this.describe = toldApart(this.receivers, withSession, ({ summary }) => `from ${summary.sender}`);
    this.flowsOn = new Uint32Array(data.links.length);
    this.trees = data.flows.map((flow) => new FlowTree(data, flow));
    for (const tree of this.trees) for (const link of tree.linksAt(this.now)) this.flowsOn[link]++;
    this.flowsIn = new Uint32Array(data.cells.length);
    for (const { cells } of data.flows) for (const cell of Object.keys(cells)) this.flowsIn[Number(cell)]++;
    // A host that zaps has one of its flows at a time.
    const visitors = this.receivers.filter(({ flow }) => data.flows[flow].hasVisitors);
    for (const [link, own] of groups(visitors, (visitor) => this.lastPath(visitor)[0])) {
      const present = sum(own, ({ summary }) => summary.activeTime) / (this.now - data.summary.warmup);
      this.flowsOn[link] += Math.max(1, Math.round(present) || 0) - own.length;
    }
  }

  /** The one that got most bytes, if real programs took part. */
  get busiestOfPrograms(): Receiver | undefined {
    const ofPrograms = this.receivers.filter(({ session }) => this.data.sessions[session].ofPrograms);
    return greatest(ofPrograms, ({ summary, start, stop }) => (summary.throughput ?? 0) * (stop - start));
  }

  /** A host's part in each flow that it came to. */
  receiversAt(node: number): Receiver[] {
    const all = this.receivers.filter((one) => one.node === node);
    return all.some(({ neverCame }) => !neverCame) ? all.filter(({ neverCame }) => !neverCame) : all;
  }

  /** Of those, the one in which it spent most time. */
  longestAt(node: number): Receiver {
    return greatest(this.receiversAt(node), ({ summary }) => summary.activeTime) as Receiver;
  }

  paths({ flow, node }: Receiver): PagePath[] {
    return this.trees[flow].pathsTo(node);
  }

  lastPath({ flow, node }: Receiver): number[] {
    return this.trees[flow].pathAt(node, this.now);
  }

  linkCapacity(link: number, time: number): number {
    return this.capacityAt(this.data.links[link], time);
  }

  capacityAt({ capacity, bandwidth }: PageCapacity, time: number): number {
    return capacity === undefined || this.data.seriesEnd === 0 ? bandwidth : this.series.at(capacity, time);
  }

  linkName(link: number): string {
    const { from, to } = this.data.summary.links[link];
    return `${from} → ${to}`;
  }
}
