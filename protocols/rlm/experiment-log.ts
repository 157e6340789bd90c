import { LONG_AGO, type Time } from '../../core/time.ts';

/** When each level's join experiments began, as far as one receiver knows. */
export class ExperimentLog {
  /** By level: the last announcement by another receiver. */
  private readonly heard: Time[];
  /** By level: the last experiment that could congest this receiver's path anew. */
  private readonly pending: Time[];
  private readonly own: Time[];

  constructor(levels: number) {
    const never = (): Time[] => Array<Time>(levels + 1).fill(LONG_AGO);
    this.heard = never();
    this.pending = never();
    this.own = never();
  }

  noteAnnouncement(now: Time, announced: number, ownLevel: number): void {
    this.heard[announced] = now;
    if (announced > ownLevel) this.pending[announced] = now;
  }

  noteOwn(now: Time, level: number): void {
    this.own[level] = this.pending[level] = now;
  }

  ownStart(level: number): Time {
    return this.own[level];
  }

  pendingStart(level: number): Time {
    return this.pending[level];
  }

  announcedSince(since: Time, level: number): boolean {
    return this.heard[level] > since;
  }

  announcedUpToSince(since: Time, highest: number): boolean {
    return this.heard.some((time, level) => level <= highest && time > since);
  }

  /** The highest level with an experiment that began after `since`, or 0. */
  highestSince(since: Time): number {
    return Math.max(
      0,
      this.pending.findLastIndex((time) => time > since),
    );
  }
}
