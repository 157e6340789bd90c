import type { Timer } from '../../core/clock.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';

/** The links that have a member of one group downstream. In order, so that copying a packet walks memory in order. */
export class Members {
  readonly links: number[] = [];
  /** For the links that have a leave latency: each runs from a leave until the link is removed. */
  lingering: Map<number, Timer> | undefined = undefined;
  /** When each former member left, and the last of those times. */
  private readonly leftAt = new Map<number, Time>();
  private lastLeave: Time = LONG_AGO;

  add(link: number): void {
    const place = this.placeOf(link);
    if (this.links[place] !== link) this.links.splice(place, 0, link);
    this.leftAt.delete(link);
    this.lingering?.get(link)?.stop();
  }

  remove(link: number, now: Time): void {
    const place = this.placeOf(link);
    if (this.links[place] !== link) return;
    this.links.splice(place, 1);
    this.leftAt.set(link, (this.lastLeave = now));
  }

  leftSince(time: Time): number[] {
    return time >= this.lastLeave ? [] : [...this.leftAt].flatMap(([link, left]) => (left > time ? link : []));
  }

  private placeOf(link: number): number {
    let low = 0;
    for (let high = this.links.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.links[middle] < link) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
