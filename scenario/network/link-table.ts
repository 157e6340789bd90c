import { type LinkPhase, reverseOf, type Trace } from '../../core/network.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { LinkSettings } from '../link-schema.ts';
import type { Declaration } from '../schema.ts';
import { suggest } from '../suggest.ts';
import { CellTable } from './cell-table.ts';
import { drawLink, hasDraws } from './draw-link.ts';
import type { LinkChange, LinkChanges } from './link-changes.ts';
import { LinkEvents } from './link-events.ts';
import { type NodeTable, pairUp } from './node-table.ts';
import { FIRST_PHASE, PhaseCutter, type Step } from './phases.ts';

export interface DraftLink {
  readonly id: number;
  readonly name: string | undefined;
  readonly from: number;
  readonly to: number;
  /** Shared by a group's links until an event sets some apart. */
  phases: LinkPhase[];
  isDrawn?: boolean;
  readonly cell: number | undefined;
}

/** Both directions of every link, with the phases that events cut them into. */
export class LinkTable {
  readonly links: DraftLink[] = [];
  readonly cells: CellTable;
  /** By node. */
  readonly outgoing: (number[] | undefined)[];
  /** For each declared link, its members in the declared direction. */
  readonly members: number[][] = [];
  /** For each event that is within the run, the links that it changes, in the direction that it names. */
  readonly targets: readonly (readonly number[] | undefined)[];
  readonly cutter = new PhaseCutter();
  private readonly names = new Map<string, number>();
  /** How many links have each list of phases. */
  private readonly sharers = new Map<LinkPhase[], number>();

  constructor(
    private readonly declaration: Declaration,
    private readonly nodes: NodeTable,
    private readonly changes: LinkChanges,
    private readonly findings: Findings,
  ) {
    this.outgoing = nodes.nodes.map(() => undefined);
    for (const index of declaration.links.keys()) this.declare(index);
    this.cells = new CellTable(declaration, nodes, this, changes, findings);
    if (declaration.links.length + this.cells.entries.length === 0) {
      findings.error(['links'], 'is missing; join the nodes with links, or with cells');
    }
    this.targets = new LinkEvents(declaration, this, changes, findings).apply();
    for (const phases of this.sharers.keys()) markEndsOfSteps(phases);
  }

  /** Each list of phases once, however many links share it. */
  allPhases(): Iterable<readonly LinkPhase[]> {
    return this.sharers.keys();
  }

  linksFrom(node: number): readonly number[] {
    return this.outgoing[node] ?? [];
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
    const alike = hasDraws(link) ? undefined : this.firstPhases(link as LinkSettings, path);

    const starts = this.nodes.lookUp(link.from, [...path, 'from']);
    const ends = this.nodes.lookUp(link.to, [...path, 'to']);
    let drawn: LinkSettings | undefined;
    const nameOf = (node: number): string => this.nodes.nodes[node].name;
    for (const [from, to] of pairUp(starts, ends)) {
      if (from === to) return this.findings.error(path, `links "${nameOf(from)}" to itself; name two different nodes`);
      const twin = this.between(from, to);
      if (twin !== undefined) {
        const earlier = this.members.findIndex((ids) => ids.includes(twin) || ids.includes(reverseOf(twin)));
        const advice = 'a link is two-way, and reverse: {…} sets the way back';
        return this.findings.error(
          path,
          `links.${earlier} already joins "${nameOf(from)}" and "${nameOf(to)}"; ${advice}`,
        );
      }
      // Its end in the larger group names a link. The other end may change when that group grows.
      const own =
        starts.length > ends.length || (starts.length === ends.length && this.nodes.nodes[to].role === 'router')
          ? from
          : to;
      const errors = this.findings.errors.length;
      const [there, backAgain] =
        alike ??
        this.firstPhases((drawn = drawLink(link, this.declaration.seed, [link.from, link.to, nameOf(own)])), path);
      if (this.findings.errors.length > errors) return;
      members.push(this.add(link.name, from, to, there));
      if (drawn) this.links[this.links.length - 1].isDrawn = true;
      this.add(link.name, to, from, backAgain);
    }
    // The resolved scenario names a trace as the bundle does.
    if (drawn?.trace) link.trace = drawn.trace;
    if (drawn?.reverse?.trace && link.reverse) link.reverse.trace = drawn.reverse.trace;
  }

  private firstPhases(settings: LinkSettings, path: Path): [there: LinkPhase[], back: LinkPhase[]] {
    const { forward, back } = this.changes.of(settings, path);
    const there = { ...FIRST_PHASE, ...forward };
    return [[there], [{ ...FIRST_PHASE, bandwidth: there.bandwidth, ...back }]];
  }

  /** Looks from the end with fewer links, which for a host is mostly none. */
  between(one: number, other: number): number | undefined {
    const [near, far] = this.linksFrom(one).length < this.linksFrom(other).length ? [one, other] : [other, one];
    return this.outgoing[near]?.find((id) => this.links[id].to === far);
  }

  add(name: string | undefined, from: number, to: number, phases: LinkPhase[], cell?: number): number {
    const id = this.links.length;
    this.links.push({ id, name, from, to, phases, cell });
    this.sharers.set(phases, (this.sharers.get(phases) ?? 0) + 1);
    // An array that starts empty takes room for 17.
    if (!this.outgoing[from]?.push(id)) this.outgoing[from] = [id];
    return id;
  }

  /** Links that shared their phases go on doing so, if the change is for them all. */
  change(ids: readonly number[], step: Step, change: LinkChange): void {
    const movers = new Map<LinkPhase[], number[]>();
    for (const id of ids) if (!movers.get(this.links[id].phases)?.push(id)) movers.set(this.links[id].phases, [id]);
    for (const [shared, moving] of movers) {
      const staying = (this.sharers.get(shared) ?? 0) - moving.length;
      const phases = staying === 0 ? shared : this.cutter.copy(shared);
      this.sharers.set(shared, staying).set(phases, moving.length);
      for (const id of moving) this.links[id].phases = phases;
      this.cutter.cut(phases, step, change);
    }
  }

  /** In the direction in which the event names them. */
  find(link: Declaration['events'][number]['link'], path: Path): readonly number[] {
    if (typeof link !== 'object') {
      const members =
        (typeof link === 'string' ? this.cells.linksOf(link) : undefined) ??
        this.members[this.names.get(String(link)) ?? (/^\d+$/.test(String(link)) ? Number(link) : -1)];
      if (members !== undefined) return members;
      const known = [...this.names.keys(), ...this.cells.names];
      const advice = known.length > 0 ? suggest(String(link), known) : 'name a link, or write { from: a, to: b }';
      this.findings.error(path, `unknown link "${link}"; ${advice}`);
      return [];
    }
    const from = this.nodes.lookUp(link.from, [...path, 'from']);
    const to = new Set(this.nodes.lookUp(link.to, [...path, 'to']));
    const found = from.flatMap((node) => this.linksFrom(node).filter((id) => to.has(this.links[id].to)));
    if (found.length === 0 && from.length > 0 && to.size > 0) {
      this.findings.error(path, `no link joins "${link.from}" and "${link.to}"; name the two ends of one link`);
    }
    return found;
  }
}

/** Tells each table of rates when it gives way to another rate. */
function markEndsOfSteps(phases: LinkPhase[]): void {
  let later: Trace | undefined;
  let until = Infinity;
  for (let index = phases.length - 1; index >= 0; index--) {
    const { trace, end } = phases[index];
    if (trace !== later) until = end;
    later = trace;
    if (trace && 'until' in trace && until < Infinity) phases[index] = { ...phases[index], trace: { ...trace, until } };
  }
}
