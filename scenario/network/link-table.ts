import { type LinkPhase, reverseOf } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { withCommas } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import { DEFAULT_QUEUE_LIMIT } from '../link-schema.ts';
import type { Declaration } from '../schema.ts';
import { suggest } from '../suggest.ts';
import type { LinkChange, LinkChanges } from './link-changes.ts';
import { type NodeTable, pairUp } from './node-table.ts';

export interface DraftLink {
  readonly id: number;
  readonly name: string | undefined;
  readonly from: number;
  readonly to: number;
  /** Shared by a group's links until an event changes one. */
  phases: LinkPhase[];
}

const DEFAULTS: LinkPhase = {
  start: 0,
  end: Infinity,
  up: true,
  bandwidth: 0,
  trace: undefined,
  delay: 0,
  jitter: 0,
  queue: { limit: DEFAULT_QUEUE_LIMIT, red: undefined },
  loss: undefined,
};

/** Both directions of every link, with the phases that events cut them into. */
export class LinkTable {
  readonly links: DraftLink[] = [];
  /** By node. */
  readonly outgoing: number[][];
  /** For each declared link, its members in the declared direction. */
  private readonly members: number[][] = [];
  private readonly names = new Map<string, number>();
  private readonly pairs = new Map<number, number>();
  private readonly changed = new Set<number>();
  private changeCount = 0;

  constructor(
    private readonly declaration: Declaration,
    private readonly nodes: NodeTable,
    private readonly changes: LinkChanges,
    private readonly findings: Findings,
  ) {
    this.outgoing = nodes.nodes.map(() => []);
    for (const index of declaration.links.keys()) this.declare(index);
    const inOrder = [...declaration.events.entries()].sort(([, a], [, b]) => a.at - b.at);
    for (const [index] of inOrder) this.applyEvent(index);
  }

  private declare(index: number): void {
    const link = this.declaration.links[index];
    const path = ['links', index];
    const members: number[] = (this.members[index] = []);
    if (link.name !== undefined) {
      if (this.names.has(link.name))
        this.findings.error([...path, 'name'], `two links are named "${link.name}"; rename one`);
      this.names.set(link.name, index);
    }
    if (link.bandwidth === undefined && link.trace === undefined) {
      this.findings.error(path, 'needs a rate; add a bandwidth such as 10Mbps, or a trace');
    }
    const { forward, back } = this.changes.of(link, path);
    const there = [{ ...DEFAULTS, ...forward }];
    const backAgain = [{ ...DEFAULTS, bandwidth: there[0].bandwidth, ...back }];

    const ends = pairUp(this.nodes.lookUp(link.from, [...path, 'from']), this.nodes.lookUp(link.to, [...path, 'to']));
    if (this.links.length / 2 + ends.length > LIMITS.links) {
      return this.findings.error(path, `this passes the limit of ${withCommas(LIMITS.links)} links in all`);
    }
    for (const [from, to] of ends) {
      const [fromName, toName] = [this.nodes.nodes[from].name, this.nodes.nodes[to].name];
      if (from === to) return this.findings.error(path, `links "${fromName}" to itself; name two different nodes`);
      const pair = Math.min(from, to) * LIMITS.nodes + Math.max(from, to);
      if (this.pairs.has(pair)) {
        const advice = 'a link is two-way, and reverse: {…} sets the way back';
        return this.findings.error(
          path,
          `links.${this.pairs.get(pair)} already joins "${fromName}" and "${toName}"; ${advice}`,
        );
      }
      this.pairs.set(pair, index);
      members.push(this.add(link.name, from, to, there));
      this.add(link.name, to, from, backAgain);
    }
  }

  private add(name: string | undefined, from: number, to: number, phases: LinkPhase[]): number {
    const id = this.links.length;
    this.links.push({ id, name, from, to, phases });
    this.outgoing[from].push(id);
    return id;
  }

  private applyEvent(index: number): void {
    const { at, link, set } = this.declaration.events[index];
    const path = ['events', index];
    const targets = this.find(link, [...path, 'link']);
    const { forward, back } = this.changes.of(set, [...path, 'set']);
    if (Object.keys(set).length === 0)
      this.findings.error([...path, 'set'], 'changes nothing; add a setting such as up: false');
    if (at >= this.declaration.duration) return this.findings.warn([...path, 'at'], 'the run ends before this event');
    const wasWithinLimit = this.changeCount <= LIMITS.linkChanges;
    this.changeCount += targets.length;
    if (this.changeCount > LIMITS.linkChanges) {
      if (wasWithinLimit)
        this.findings.error(path, `this passes the limit of ${withCommas(LIMITS.linkChanges)} changes to links`);
      return;
    }
    for (const id of targets) {
      this.change(id, at, forward);
      this.change(reverseOf(id), at, back);
    }
  }

  private change(id: number, at: Time, change: LinkChange): void {
    const link = this.links[id];
    if (!this.changed.has(id)) link.phases = [...link.phases];
    this.changed.add(id);
    const last = link.phases.pop() as LinkPhase;
    if (last.start < at) link.phases.push({ ...last, end: at });
    link.phases.push({ ...last, ...change, start: at });
  }

  /** In the direction in which the event names them. */
  private find(link: Declaration['events'][number]['link'], path: Path): readonly number[] {
    if (typeof link !== 'object') {
      const members = this.members[this.names.get(String(link)) ?? (/^\d+$/.test(String(link)) ? Number(link) : -1)];
      const advice =
        this.names.size > 0
          ? suggest(String(link), [...this.names.keys()])
          : 'name a link, or write { from: a, to: b }';
      if (members === undefined) this.findings.error(path, `unknown link "${link}"; ${advice}`);
      return members ?? [];
    }
    const from = this.nodes.lookUp(link.from, [...path, 'from']);
    const to = new Set(this.nodes.lookUp(link.to, [...path, 'to']));
    const found = from.flatMap((node) => this.outgoing[node].filter((id) => to.has(this.links[id].to)));
    if (found.length === 0 && from.length > 0 && to.size > 0) {
      this.findings.error(path, `no link joins "${link.from}" and "${link.to}"; name the two ends of one link`);
    }
    return found;
  }
}
