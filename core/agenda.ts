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

class Entry implements Alarm, HeapItem {
  key: Time = Infinity;
  order = 0;
  position = -1;

  constructor(
    private readonly agenda: Agenda,
    readonly shaper: Departures,
  ) {}

  ringBy(time: Time): void {
    if (time < this.key) this.agenda.move(this, time);
  }
}

/**
 * The shapers that have work to come. Nothing that leaves in a window arrives in it, so a shaper settles a whole
 * window's departures in one call, after the nodes that feed it have run. Their order among themselves has no effect.
 */
export class Agenda {
  nextAt: Time = Infinity;
  private readonly entries = new Heap<Entry>();

  /** Nothing is done from `end` on. */
  constructor(private readonly end: Time) {}

  alarm(shaper: Departures): Alarm {
    return new Entry(this, shaper);
  }

  /** Counts the shapers that had work before `until`. */
  advance(until: Time): number {
    let count = 0;
    for (; this.nextAt < until; count++) {
      const entry = this.entries.first as Entry;
      this.move(entry, entry.shaper.advance(until));
    }
    return count;
  }

  move(entry: Entry, time: Time): void {
    const { entries } = this;
    entry.key = time < this.end ? time : Infinity;
    if (time < this.end) entries.place(entry);
    else entries.remove(entry);
    this.nextAt = entries.first?.key ?? Infinity;
  }
}
