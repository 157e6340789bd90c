import { type LinkPhase, type LinkSpec, phaseAt, reverseOf } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';

/** Costs are added up as whole thousandths, so that equal sums are equal in any order. */
const COST_STEPS = 1000;

/** A time at which routes may move, and the directions of links that look different from then on. */
export interface Epoch {
  readonly start: Time;
  readonly links: readonly number[];
}

/** The links as routing sees them: as they were one convergence time ago, or without that, all up and as declared. */
export class LinkStates {
  /** In order. One at time 0 has the links that are down from the start. */
  readonly epochs: readonly Epoch[];

  /** `isChoice` is false for a link that no path can do without, whatever becomes of it. */
  constructor(
    private readonly links: readonly LinkSpec[],
    private readonly convergence: Time | undefined,
    isChoice: (link: LinkSpec) => boolean,
  ) {
    const changes = new Map<Time, number[]>();
    for (const link of convergence === undefined ? [] : links.filter(isChoice)) {
      let before = this.declaredCost(link.id);
      const times = [link, links[reverseOf(link.id)]].flatMap(({ phases }) => phases.map(({ start }) => start));
      for (const time of Float64Array.from(new Set(times)).sort()) {
        const start = time === 0 ? 0 : time + (convergence as Time);
        const cost = this.costAt(link.id, start);
        if (cost !== before && !changes.get(start)?.push(link.id)) changes.set(start, [link.id]);
        before = cost;
      }
    }
    this.epochs = Array.from(changes, ([start, ids]) => ({ start, links: ids })).sort((a, b) => a.start - b.start);
  }

  declaredCost(link: number): number {
    return costOf(this.links[link].phases[0]);
  }

  /** Infinity if the link is down in either direction, since replies and joins go back over it. */
  costAt(link: number, time: Time): number {
    if (this.convergence === undefined) return this.declaredCost(link);
    const then = time - this.convergence;
    const phase = phaseAt(this.links[link], then);
    return phase.up && phaseAt(this.links[reverseOf(link)], then).up ? costOf(phase) : Infinity;
  }

  /** Settles equal costs. A later change of delay moves no route. */
  delayOf(link: number): Time {
    return this.links[link].phases[0].delay;
  }
}

function costOf({ cost }: LinkPhase): number {
  return Math.round(cost * COST_STEPS);
}
