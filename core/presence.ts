import type { FlowSpec, Visit } from './network.ts';
import { overlap, type Time } from './time.ts';

/** In order. One that neither churns nor zaps has one visit, unless it starts too late for any. */
export function visitsOf(flow: FlowSpec, receiver: number): readonly Visit[] {
  const start = flow.receivers.get(receiver) as Time;
  const stop = flow.stops?.get(receiver) ?? flow.stop;
  return flow.visits?.get(receiver) ?? (start < stop ? [[start, stop]] : []);
}

export function timePresent(visits: readonly Visit[], from: Time, to: Time): Time {
  return visits.reduce((sum, [start, stop]) => sum + overlap(start, stop, from, to), 0);
}

/** The parts of the visits that lie in [from, to). */
export function within(visits: readonly Visit[], from: Time, to: Time): Visit[] {
  return visits
    .filter(([start, stop]) => overlap(start, stop, from, to) > 0)
    .map(([start, stop]) => [Math.max(start, from), Math.min(stop, to)]);
}

/** The times at which any of the visits is under way, in order. */
export function union(visits: readonly Visit[]): Visit[] {
  const merged: [Time, Time][] = [];
  for (const [start, stop] of visits.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last !== undefined && start <= last[1]) last[1] = Math.max(last[1], stop);
    else merged.push([start, stop]);
  }
  return merged;
}

/** Answers for any moment of many visits at once. */
export class Presence {
  /** The time present before each visit. */
  private readonly before: Time[] = [0];

  constructor(private readonly visits: readonly Visit[]) {
    for (const [index, [start, stop]] of visits.entries()) this.before.push(this.before[index] + stop - start);
  }

  has(time: Time): boolean {
    const visit = this.latestAt(time);
    return visit >= 0 && time < this.visits[visit][1];
  }

  /** A clock that stands still while the receiver is away. */
  timeUntil(time: Time): Time {
    const visit = this.latestAt(time);
    return visit < 0 ? 0 : Math.min(this.before[visit] + time - this.visits[visit][0], this.before[visit + 1]);
  }

  private latestAt(time: Time): number {
    let low = 0;
    for (let high = this.visits.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.visits[middle][0] <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
