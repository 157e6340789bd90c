import { countUpTo, type Time } from '../../core/time.ts';

/** One node's link towards a root, over time. */
export class UplinkHistory {
  private readonly starts: Time[] = [0];
  private readonly links: number[];

  constructor(first: number) {
    this.links = [first];
  }

  get latest(): number {
    return this.links[this.links.length - 1];
  }

  /** In the order of time. */
  set(time: Time, link: number): void {
    if (time === 0) this.links[0] = link;
    else if (link !== this.latest) {
      this.starts.push(time);
      this.links.push(link);
    }
  }

  at(time: Time): number {
    return this.links[countUpTo(this.starts, time) - 1];
  }

  nextChange(time: Time): Time {
    return this.starts[countUpTo(this.starts, time)] ?? Infinity;
  }
}
