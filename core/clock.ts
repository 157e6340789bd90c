import { Heap, type HeapItem } from './heap.ts';
import type { Time } from './time.ts';

/** A timer that can be started again and again. */
export interface Timer {
  /** Fires once, `delay` nanoseconds from now, in place of any earlier setting. */
  start(delay: Time): void;
  stop(): void;
  readonly running: boolean;
}

/** More than this at one instant is a timer that restarts itself with no delay. */
const MAX_TIMERS_AT_ONCE = 1_000_000;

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

/** One node's time and timers. Timers that are due together fire in the order in which they were started. */
export class Clock {
  now: Time = 0;
  nextTimerAt: Time = Infinity;
  private readonly timers = new Heap<ClockTimer>();
  private started = 0;

  timer(onExpiry: () => void): Timer {
    return new ClockTimer(this, onExpiry);
  }

  /** Fires every timer that is due at `time` or before. */
  fireThrough(time: Time): void {
    let atOnce = 0;
    for (let timer = this.timers.first; timer !== undefined && timer.key <= time; timer = this.timers.first) {
      atOnce = timer.key === this.now ? atOnce + 1 : 0;
      if (atOnce > MAX_TIMERS_AT_ONCE)
        throw new RangeError('a timer keeps restarting with no delay, so time stands still');
      this.now = timer.key;
      this.cancel(timer);
      timer.onExpiry();
    }
  }

  schedule(timer: ClockTimer, delay: Time): void {
    timer.key = this.now + delay;
    timer.order = this.started++;
    this.timers.place(timer);
    this.nextTimerAt = this.timers.first?.key ?? Infinity;
  }

  cancel(timer: ClockTimer): void {
    this.timers.remove(timer);
    this.nextTimerAt = this.timers.first?.key ?? Infinity;
  }
}
