import { cellCapacities, limitsOnPath, meanLoss } from '../core/cell-capacity.ts';
import { pathsTo } from '../core/flow-routes.ts';
import {
  type FlowSpec,
  type LinkPhase,
  type Network,
  type Path,
  phaseAt,
  phaseIndexAt,
  reverseOf,
  type Visit,
} from '../core/network.ts';
import { timePresent, within } from '../core/presence.ts';
import { SECOND, type Time } from '../core/time.ts';
import { capacityBetween, stepAt } from '../core/trace.ts';

type Phases = readonly LinkPhase[];

/** A trace of single packets has a rate only over some time. */
const GRANT_WINDOW: Time = SECOND;
/** Steps of a trace that are shorter than the run over this are taken together. */
const MOST_STEPS = 4096;

const isSteady = (phases: Phases): boolean => phases.length === 1 && phases[0].trace === undefined;

const carryAlike = (a: LinkPhase, b: LinkPhase): boolean =>
  a.up === b.up && a.bandwidth === b.bandwidth && a.trace === b.trace;

function rateDuring(phase: LinkPhase, from: Time, to: Time): number {
  if (!phase.up) return 0;
  return phase.trace ? (capacityBetween([phase], from, to) * SECOND) / (to - from) : phase.bandwidth;
}

export function rateAt(phases: Phases, time: Time): number {
  const phase = phases[phaseIndexAt(phases, time)];
  const { up, trace, start, end } = phase;
  if (up && trace !== undefined && !(trace instanceof Float64Array)) return stepAt(trace, time).rate;
  return rateDuring(phase, Math.max(start, time - GRANT_WINDOW / 2), Math.min(end, time + GRANT_WINDOW / 2));
}

/** The links from a flow's sender to one of its nodes, at one time. */
export function linksOnPath({ routes }: Network, flow: FlowSpec, node: number, time: Time): readonly number[] {
  return routes.from(flow.sender).pathAt(node, time).links;
}

/** Each path that a receiver has in some spans of time, with its part of them. */
export function pathsDuring(
  network: Network,
  flow: FlowSpec,
  receiver: number,
  spans: readonly Visit[],
): { links: readonly number[]; spans: readonly Visit[] }[] {
  const paths = pathsTo(network, flow, receiver);
  if (paths.length === 1) return [{ links: paths[0].links, spans }];
  const parts = paths.map(({ start, end, links }) => ({ links, spans: within(spans, start, end) }));
  return parts.filter((part) => part.spans.length > 0);
}

/** Calls `visit` for each stretch of [from, to) in which no phase ends, and no step of a trace. */
function eachStretch(
  limits: readonly Phases[],
  [from, to]: Visit,
  shortestStep: Time,
  visit: (phases: readonly LinkPhase[], start: Time, end: Time) => void,
): void {
  for (let start = from, end = to; start < to; start = end, end = to) {
    const phases = limits.map((all) => all[phaseIndexAt(all, start)]);
    for (const { trace, end: phaseEnd } of phases) {
      end = Math.min(end, phaseEnd);
      if (trace === undefined) continue;
      const stepEnd = trace instanceof Float64Array ? start + GRANT_WINDOW : stepAt(trace, start).end;
      end = Math.min(end, Math.max(stepEnd, start + shortestStep));
    }
    visit(phases, start, end);
  }
}

/** What receivers' paths can carry: a truth for the results, which no protocol gets to see. */
export class PathCapacity {
  /** False if every link is always live. */
  readonly canFail: boolean;
  private readonly shortestStep: Time;
  /** Receivers behind the same changing links mostly have the same mean. */
  private readonly means = new Map<string, number>();
  private readonly ids = new Map<Phases, number>();

  /** `time` is how far the run got. */
  constructor(
    private readonly network: Network,
    time: Time,
  ) {
    this.shortestStep = Math.ceil(time / MOST_STEPS);
    const mayFail = ({ up, trace, loss }: LinkPhase): boolean => !up || trace !== undefined || meanLoss(loss) === 1;
    this.canFail = network.links.some(({ phases }) => phases.some(mayFail));
  }

  /** The narrowest link or cell from the flow's sender to `node`. A link that is down carries nothing. */
  at(flow: FlowSpec, node: number, time: Time): number {
    const limits = limitsOnPath(this.network, flow, linksOnPath(this.network, flow, node, time));
    return limits.reduce((least, phases) => Math.min(least, rateAt(phases, time)), Infinity);
  }

  /** The mean of that over some spans of time, of which there is at least one. */
  mean(flow: FlowSpec, receiver: number, spans: readonly Visit[]): number {
    const parts = pathsDuring(this.network, flow, receiver, spans);
    const means = parts.map((part) => this.meanOnPath(flow, part.links, part.spans));
    if (means.every((mean) => mean === means[0])) return means[0];
    const bits = parts.reduce((sum, part, index) => sum + means[index] * timePresent(part.spans, 0, Infinity), 0);
    return bits / timePresent(spans, 0, Infinity);
  }

  /**
   * The mean since the last lasting change of the path, or of one of its links. A level that suits the mean of before and after
   * suits neither. A change in the last tenth of the spans has not lasted, and nor has one that is undone then.
   */
  latestMean(flow: FlowSpec, receiver: number, spans: readonly Visit[]): number {
    const [from, to] = [spans[0][0], spans[spans.length - 1][1]];
    const lasting = to - (to - from) / 10;
    const path = pathsTo(this.network, flow, receiver).findLast(({ start }) => start <= lasting) as Path;
    let since = Math.max(from, path.start);
    for (const id of path.links) {
      const { phases } = this.network.links[id];
      const firstAlike = (last: number): number => {
        let index = last;
        while (index > 0 && phases[index].start > since && carryAlike(phases[index - 1], phases[index])) index--;
        return index;
      };
      const index = firstAlike(phaseIndexAt(phases, lasting));
      const isUndone =
        phases[index].start > since && carryAlike(phases[index - 1], phases[phaseIndexAt(phases, to - 1)]);
      since = Math.max(since, phases[isUndone ? firstAlike(index - 1) : index].start);
    }
    return this.mean(flow, receiver, within(spans, since, to));
  }

  /** Whether packets could pass, both ways, throughout the spans. */
  isLive(flow: FlowSpec, receiver: number, spans: readonly Visit[]): boolean {
    if (!this.canFail) return true;
    return pathsDuring(this.network, flow, receiver, spans).every((part) => this.isPathLive(part.links, part.spans));
  }

  /** The sum of the links' delays from a receiver to its sender. */
  delayBack(flow: FlowSpec, receiver: number, time: Time): Time {
    const { network } = this;
    const path = linksOnPath(network, flow, receiver, time);
    return path.reduce((sum, id) => sum + phaseAt(network.links[reverseOf(id)], time).delay, 0);
  }

  /** What a flow could send through a cell, had it all the airtime. */
  ofCell(flow: FlowSpec, cell: number, time: Time): number {
    return rateAt(cellCapacities(this.network, flow).get(cell) as Phases, time);
  }

  private isPathLive(path: readonly number[], spans: readonly Visit[]): boolean {
    const { links } = this.network;
    const limits = path.flatMap((id) => [links[id].phases, links[reverseOf(id)].phases]);
    let isLive = true;
    for (const span of spans) {
      eachStretch(limits, span, this.shortestStep, (phases, start, end) => {
        const passes = (phase: LinkPhase): boolean =>
          phase.up && meanLoss(phase.loss) < 1 && (phase.trace === undefined || rateAt([phase], (start + end) / 2) > 0);
        isLive &&= phases.every(passes);
      });
    }
    return isLive;
  }

  private meanOnPath(flow: FlowSpec, path: readonly number[], spans: readonly Visit[]): number {
    const limits = limitsOnPath(this.network, flow, path);
    const steady = limits.reduce((least, one) => (isSteady(one) ? Math.min(least, rateAt(one, 0)) : least), Infinity);
    const changing = limits.filter((phases) => !isSteady(phases));
    if (changing.length === 0) return steady;
    if (spans.length > 1) return this.integrate(changing, steady, spans);
    const key = [steady, ...spans[0], ...changing.map((phases) => this.idOf(phases))].join();
    if (!this.means.has(key)) this.means.set(key, this.integrate(changing, steady, spans));
    return this.means.get(key) as number;
  }

  private integrate(changing: readonly Phases[], steady: number, spans: readonly Visit[]): number {
    let [sum, length, least, most] = [0, 0, Infinity, 0];
    for (const span of spans) {
      eachStretch(changing, span, this.shortestStep, (phases, start, end) => {
        const rate = phases.reduce((narrowest, phase) => Math.min(narrowest, rateDuring(phase, start, end)), steady);
        sum += rate * (end - start);
        length += end - start;
        [least, most] = [Math.min(least, rate), Math.max(most, rate)];
      });
    }
    // Rounding must not put a rate that never changed just below a level that fits in it.
    return most - least < 1e-9 * most ? Math.round(most) : sum / length;
  }

  private idOf(phases: Phases): number {
    if (!this.ids.has(phases)) this.ids.set(phases, this.ids.size);
    return this.ids.get(phases) as number;
  }
}
