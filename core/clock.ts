import { Heap, type HeapItem } from './heap.ts';
import { LONG_AGO, MILLISECOND, type Time } from './time.ts';

/** A timer that can be started again and again. */
export interface Timer {
  /** Fires once, `delay` nanoseconds from now, in place of any earlier setting. */
  start(delay: Time): void;
  stop(): void;
  readonly running: boolean;
}

/** More timers than this in so short a time are one that restarts itself with next to no delay. */
const MOST_TIMERS = { count: 1_000_000, within: 10 * MILLISECOND };

class ClockTimer implements Timer, HeapItem {
  key = 0;
  order = 0;
  position = -1;

  constructor(
    private readonly clock: Clock,
    readonly onExpiry: () => void,
  ) {}

  get running(): boolean {
    return this.position >= 0;
  }

  start(delay: Time): void {
    if (!(delay >= 0)) throw new RangeError(`a timer's delay must be 0 or more nanoseconds, not ${delay}`);
    this.clock.schedule(this, Math.round(delay));
  }

  stop(): void {
    this.clock.cancel(this);
  }
}

/** Where a clock keeps its two times, from the start of its row. A scheduler uses them without touching the clock. */
export const enum ClockCell {
  now,
  nextTimerAt,
  width,
}

/** One node's time and timers. Timers that are due together fire in the order in which they were started. */
export class Clock {
  private readonly timers = new Heap<ClockTimer>();
  private started = 0;
  private fired = 0;
  private countedUntil: Time = LONG_AGO;

  constructor(
    private readonly cells: Float64Array = new Float64Array(ClockCell.width),
    private readonly row = 0,
  ) {
    cells[row + ClockCell.nextTimerAt] = Infinity;
  }

  get now(): Time {
    return this.cells[this.row + ClockCell.now];
  }

  set now(time: Time) {
    this.cells[this.row + ClockCell.now] = time;
  }

  get nextTimerAt(): Time {
    return this.cells[this.row + ClockCell.nextTimerAt];
  }

  timer(onExpiry: () => void): Timer {
    return new ClockTimer(this, onExpiry);
  }

  /** Fires every timer that is due at `time` or before, and counts them. */
  fireThrough(time: Time): number {
    let count = 0;
    for (let timer = this.timers.first; timer !== undefined && timer.key <= time; timer = this.timers.first) {
      if (timer.key >= this.countedUntil) {
        this.countedUntil = timer.key + MOST_TIMERS.within;
        this.fired = 0;
      }
      if (++this.fired > MOST_TIMERS.count)
        throw new RangeError('a timer keeps restarting with no delay, or next to none, so time stands still');
      this.now = timer.key;
      this.cancel(timer);
      timer.onExpiry();
      count++;
    }
    return count;
  }

  schedule(timer: ClockTimer, delay: Time): void {
    timer.key = this.now + delay;
    timer.order = this.started++;
    this.timers.place(timer);
    this.cells[this.row + ClockCell.nextTimerAt] = this.timers.first?.key ?? Infinity;
  }

  cancel(timer: ClockTimer): void {
    this.timers.remove(timer);
    this.cells[this.row + ClockCell.nextTimerAt] = this.timers.first?.key ?? Infinity;
  }
}
