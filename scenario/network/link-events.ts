import { type LinkPhase, reverseOf } from '../../core/network.ts';
import { withCommas } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import type { Declaration, EventSettings } from '../schema.ts';
import { changesAny, reviewSideEffects, warnOfNoChange } from '../warnings/event-effects.ts';
import type { CellTable } from './cell-table.ts';
import { countStarts, reviewTimes, stepsOf } from './event-times.ts';
import type { LinkChange, LinkChanges, TwoWayChange } from './link-changes.ts';
import type { PhaseCutter, Step } from './phases.ts';

/** What events need of the table of links. */
interface ChangeableLinks {
  readonly links: readonly { readonly phases: LinkPhase[]; readonly cell: number | undefined }[];
  readonly cells: CellTable;
  readonly cutter: PhaseCutter;
  find(link: Declaration['events'][number]['link'], path: Path): readonly number[];
  change(ids: readonly number[], step: Step, change: LinkChange): void;
}

interface PlannedEvent extends TwoWayChange {
  readonly index: number;
  /** In the direction that the event names. */
  readonly targets: readonly number[];
  /** Of the targets. Within one group, `{ from, to }` names each link both ways, and the later naming wins. */
  readonly batches: readonly (readonly number[])[];
  /** The name of the cell, if it names one. */
  readonly cell: string | undefined;
  /** How many of its starts have changed anything. */
  effects: number;
}

/** Applies a scenario's events to its links. */
export class LinkEvents {
  constructor(
    private readonly declaration: Declaration,
    private readonly table: ChangeableLinks,
    private readonly changes: LinkChanges,
    private readonly findings: Findings,
  ) {}

  /** Gives, for each event that is within the run, the links that it changes. */
  apply(): (readonly number[] | undefined)[] {
    const { events, duration } = this.declaration;
    const planned = this.findTargets()
      .map((targets, index) => this.plan(index, targets))
      .filter(({ index }) => countStarts(events[index], duration) > 0);
    const steps = planned.flatMap((event) => stepsOf(events[event.index], duration).map((step) => ({ event, step })));
    // At one time, ends come first, and then the file's order.
    const isStart = ({ at, until }: Step): number => Number(until > at);
    steps.sort((a, b) => a.step.at - b.step.at || isStart(a.step) - isStart(b.step));
    for (const { event, step } of steps) {
      if (isStart(step)) this.review(event, step);
      this.take(event, step);
    }
    const targets: (readonly number[] | undefined)[] = [];
    for (const event of planned) {
      targets[event.index] = event.targets;
      const declared = events[event.index];
      const path = ['events', event.index];
      if (event.effects === 0) warnOfNoChange(declared.set, event, [...path, 'set'], this.findings);
      else if (event.effects === 1 && declared.for === undefined && countStarts(declared, duration) > 1) {
        const message =
          'has no effect, since nothing puts the old values back between the repeats; add such as for: 1s';
        this.findings.warn([...path, 'every'], message);
      }
    }
    return targets;
  }

  /** By event. None is given if together they pass a limit. */
  private findTargets(): (readonly number[])[] {
    const { events, duration } = this.declaration;
    const found: (readonly number[])[] = [];
    const byName = new Map<string, readonly number[]>();
    let [repeats, changes] = [0, 0];
    for (const [index, event] of events.entries()) {
      const name = JSON.stringify(event.link);
      const targets = byName.get(name) ?? this.table.find(event.link, ['events', index, 'link']);
      if (targets.length > 0) byName.set(name, targets);
      found.push(targets);
      const starts = countStarts(event, duration);
      if (event.every !== undefined) repeats += starts;
      changes += starts * targets.length * (event.for === undefined ? 1 : 2);
      if (repeats > LIMITS.repeats) {
        const limit = `this passes the limit of ${withCommas(LIMITS.repeats)} repeats in all`;
        this.findings.error(['events', index, 'every'], `${limit}; make it longer, or end the repeats with until`);
        return [];
      }
      if (changes > LIMITS.linkChanges) {
        const limit = `this passes the limit of ${withCommas(LIMITS.linkChanges)} changes to links`;
        const fewer = event.every === undefined ? 'events' : 'repeats';
        this.findings.error(['events', index], `${limit}; use fewer ${fewer}, or events on fewer links`);
        return [];
      }
    }
    return found;
  }

  private plan(index: number, targets: readonly number[]): PlannedEvent {
    const { declaration, findings } = this;
    const { link, set } = declaration.events[index];
    const path = ['events', index];
    const cell = typeof link === 'string' && this.table.cells.has(link) ? link : undefined;
    const change = this.changeTo(targets, set, path, cell !== undefined);
    if (Object.keys(set).length === 0) {
      findings.error([...path, 'set'], 'changes nothing; add a setting such as up: false');
    }
    reviewTimes(declaration.events[index], declaration.duration, path, findings);
    const named = new Set(targets);
    const batches = targets.some((id) => named.has(reverseOf(id))) ? targets.map((id) => [id]) : [targets];
    return { ...change, index, targets, batches, cell, effects: 0 };
  }

  private changeTo(targets: readonly number[], set: EventSettings, path: Path, namesCell: boolean): TwoWayChange {
    const stations = targets.filter((id) => this.table.links[id].cell !== undefined).length;
    if (stations > 0) {
      if (stations < targets.length) {
        this.findings.error([...path, 'link'], 'names both links and stations of a cell; give each kind an event');
      }
      const change = this.table.cells.changeOf(set, [...path, 'set'], namesCell);
      return { forward: change, back: change };
    }
    for (const key of targets.length > 0 ? ['rate', 'multicastRate'] : []) {
      if (key in set) this.findings.error([...path, 'set', key], "is for a cell; a link's rate is its bandwidth", true);
    }
    return this.changes.of(set, [...path, 'set']);
  }

  /** Two effects are enough to know that the event and its repeats are of use. */
  private review(event: PlannedEvent, { until }: Step): void {
    if (event.effects > 1) return;
    const { links, cells, cutter } = this.table;
    const { set } = this.declaration.events[event.index];
    const kinds = new Map(event.targets.map((id) => [links[id].phases, links[reverseOf(id)].phases]));
    const latest = (phases: LinkPhase[]): LinkPhase => phases[phases.length - 1];
    const isChanged = (phases: LinkPhase[], change: LinkChange): boolean =>
      changesAny(latest(phases), change) || cutter.awaitsEnd(phases, change);
    const broadcasts = event.cell === undefined ? [] : cells.broadcastPhases(event.cell);
    if (set.multicastRate && broadcasts.some((phases) => isChanged(phases, { bandwidth: set.multicastRate }))) {
      event.effects++;
      return;
    }
    if (![...kinds].some(([there, back]) => isChanged(there, event.forward) || isChanged(back, event.back))) return;
    if (event.effects++ > 0) return;
    const before = Array.from(kinds, ([there, back]) => [latest(there), latest(back)] as const);
    reviewSideEffects(set, event, before, until < Infinity, ['events', event.index, 'set'], this.findings);
  }

  private take({ index, batches, cell, forward, back }: PlannedEvent, step: Step): void {
    const { table } = this;
    const { multicastRate } = this.declaration.events[index].set;
    const broadcast = {
      ...(multicastRate !== undefined && { bandwidth: multicastRate }),
      ...(forward.queue && { queue: forward.queue }),
    };
    if (cell !== undefined && Object.keys(broadcast).length > 0) {
      for (const phases of table.cells.broadcastPhases(cell)) table.cutter.cut(phases, step, broadcast);
    }
    const [there, backAgain] = [afresh(forward), afresh(back)];
    for (const batch of batches) {
      table.change(batch, step, there);
      table.change(batch.map(reverseOf), step, backAgain);
    }
  }
}

/** A channel starts over with each new model of loss, and a repeat is a new one. */
function afresh(change: LinkChange): LinkChange {
  return change.loss === undefined ? change : { ...change, loss: { ...change.loss } };
}
