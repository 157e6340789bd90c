import { Heap, type HeapItem } from './heap.ts';
import type { Time } from './time.ts';

/** A shaper that holds packets, and so has work to do between offers. */
export interface Departures {
  /**
   * Every offer before `until` has been made. Settles all that happens before then, and gives the time of its next
   * work, or Infinity. What it settles for a time arrives no sooner than the link's least delay after that time.
   */
  advance(until: Time): Time;
}

export interface Alarm {
  /** Asks for a call of `advance` as soon as every offer up to `time` has been made. It may come more often. */
  ringBy(time: Time): void;
}

/** A shaper whose next work is within this many windows is looked at in each, which costs less than keeping it in order. */
const NEAR_WINDOWS = 4;

class Entry implements Alarm, HeapItem {
  key: Time = Infinity;
  order = 0;
  position = -1;
  isNear = false;
  isFresh = false;

  constructor(
    private readonly agenda: Agenda,
    readonly shaper: Departures,
    private readonly hasOneFeeder: boolean,
  ) {}

  ringBy(time: Time): void {
    if (time < this.key) this.agenda.bringForward(this, time);
    if (this.hasOneFeeder && !this.isFresh) this.agenda.keepFresh(this);
  }
}

/**
 * The shapers that have work to come. Nothing that leaves in a window arrives in it, so a shaper settles a whole
 * window's departures in one call, after the nodes that feed it have run. Their order among themselves has no effect.
 */
export class Agenda {
  /** No work is earlier. */
  nextAt: Time = Infinity;
  private readonly nearSpan: Time = Infinity;
  /** Its first `nearCount` are in use. */
  private readonly near: Entry[] = [];
  private nearCount = 0;
  /** Those that have had an offer since `advanceFresh`, and that one node feeds. */
  private readonly fresh: Entry[] = [];
  private freshCount = 0;
  private readonly far = new Heap<Entry>();

  /** Nothing is done from `end` on. `width` is a window's. */
  constructor(
    private readonly end: Time,
    width: Time,
  ) {
    this.nearSpan = NEAR_WINDOWS * width;
  }

  alarm(shaper: Departures, hasOneFeeder = false): Alarm {
    return new Entry(this, shaper, hasOneFeeder);
  }

  /**
   * For a node that has run its window. Its shapers need not wait for the other nodes, and they and their leaves are still
   * in the processor's cache.
   */
  advanceFresh(until: Time): number {
    let count = 0;
    for (let index = 0; index < this.freshCount; index++) {
      const entry = this.fresh[index];
      entry.isFresh = false;
      if (entry.isNear && entry.key < until) count += this.settle(entry, until);
    }
    this.freshCount = 0;
    return count;
  }

  /** Counts the shapers that had work before `until`. */
  advance(until: Time): number {
    const { near, far } = this;
    const nearUntil = until + this.nearSpan;
    let count = 0;
    while (this.nextAt < until) {
      while (far.first !== undefined && far.first.key < until) this.keepNear(far.first);
      this.nextAt = Infinity;
      let kept = 0;
      for (let index = 0; index < this.nearCount; index++) {
        const entry = near[index];
        if (entry.key < until) count += this.settle(entry, until);
        entry.isNear = entry.key < nearUntil;
        if (entry.isNear) near[kept++] = entry;
        else if (entry.key < Infinity) far.place(entry);
        if (entry.key < this.nextAt) this.nextAt = entry.key;
      }
      this.nearCount = kept;
      if (far.first !== undefined && far.first.key < this.nextAt) this.nextAt = far.first.key;
    }
    return count;
  }

  bringForward(entry: Entry, time: Time): void {
    if (time >= this.end) return;
    if (!entry.isNear) this.keepNear(entry);
    entry.key = time;
    if (time < this.nextAt) this.nextAt = time;
  }

  keepFresh(entry: Entry): void {
    entry.isFresh = true;
    this.fresh[this.freshCount++] = entry;
  }

  private settle(entry: Entry, until: Time): 1 {
    const time = entry.shaper.advance(until);
    entry.key = time < this.end ? time : Infinity;
    return 1;
  }

  private keepNear(entry: Entry): void {
    this.far.remove(entry);
    entry.isNear = true;
    this.near[this.nearCount++] = entry;
  }
}
