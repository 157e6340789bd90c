import type { Time } from '../../core/time.ts';

/** A stretch of the probing period in which a group sends at one rate. */
export interface Stretch {
  readonly part: number;
  readonly duration: Time;
  /** How much of the group's stream it sends, measured by the time that this takes at the group's own rate. */
  readonly progress: Time;
}

interface Departure {
  readonly time: Time;
  readonly part: number;
}

/**
 * When a group's packets leave. The stretches repeat for ever from `origin`. The group runs as far behind its
 * stream as it must in order never to send a packet before it exists.
 */
export class Timetable {
  /** The longest that a packet is held back. */
  readonly holdBack: Time;
  private readonly period: Time;
  private readonly progressInPeriod: Time;
  /** How far behind the stream the group is when a period starts. */
  private readonly reserve: Time;

  constructor(private readonly stretches: readonly Stretch[]) {
    let [time, progress, mostAhead, mostBehind] = [0, 0, 0, 0];
    for (const stretch of stretches) {
      time += stretch.duration;
      progress += stretch.progress;
      mostAhead = Math.max(mostAhead, progress - time);
      mostBehind = Math.max(mostBehind, time - progress);
    }
    this.period = time;
    this.progressInPeriod = progress;
    this.reserve = mostAhead;
    this.holdBack = mostAhead + mostBehind;
  }

  /** For the packet at `position` in the stream, if a period starts at `origin`. */
  departure(position: Time, origin: Time): Departure {
    const sinceOrigin = position + this.reserve - origin;
    const periods = Math.floor(sinceOrigin / this.progressInPeriod);
    let rest = Math.max(0, sinceOrigin - periods * this.progressInPeriod);
    let time = origin + periods * this.period;
    for (const { part, duration, progress } of this.stretches) {
      if (rest < progress) return { time: time + (duration * rest) / progress, part };
      rest -= progress;
      time += duration;
    }
    return { time, part: this.stretches[this.stretches.length - 1].part };
  }
}
