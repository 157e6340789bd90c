import type { Network } from '../../core/network.ts';
import type { LevelRecord } from '../../core/records.ts';
import { binCount } from '../../core/series.ts';
import { overlap, SECOND, type Time } from '../../core/time.ts';

/** A receiver has settled at a level once it has not fallen below it for this long. */
const SETTLING_TIME: Time = 30 * SECOND;
const HIGHEST_LEVEL = 1023;

interface LevelHistory {
  held: Time;
  heldInLastTenth: Time;
  /** Since when the receiver has been at this level or above. */
  reachedAt: Time;
  settledAt: Time | null;
}

/** Keeps how long a receiver held each level. */
export class LevelRecorder {
  private level = 0;
  private since: Time = 0;
  private readonly histories: LevelHistory[] = [{ held: 0, heldInLastTenth: 0, reachedAt: 0, settledAt: null }];
  private readonly changeTimes: Time[] = [];
  private readonly changeLevels: number[] = [];
  private changesOmitted = 0;
  private readonly series: Float64Array;

  constructor(private readonly network: Network) {
    this.series = new Float64Array(binCount(network));
  }

  set(now: Time, level: number, changeLimit: number): void {
    if ((level & HIGHEST_LEVEL) !== level) {
      throw new RangeError(`a level is a whole number from 0 to ${HIGHEST_LEVEL}, not ${level}`);
    }
    if (level === this.level) return;
    if (this.changeTimes.length === 0) this.since = now;
    this.advance(now);
    for (let reached = this.level + 1; reached <= level; reached++) {
      this.histories[reached] ??= { held: 0, heldInLastTenth: 0, reachedAt: now, settledAt: null };
      this.histories[reached].reachedAt = now;
    }
    this.level = level;
    if (this.changeTimes.length < changeLimit) {
      this.changeTimes.push(now);
      this.changeLevels.push(level);
    } else this.changesOmitted++;
  }

  record(time: Time): LevelRecord {
    this.advance(time);
    const { histories } = this;
    return {
      held: histories.map(({ held }) => held),
      heldInLastTenth: histories.map(({ heldInLastTenth }) => heldInLastTenth),
      settledAt: histories.map(
        ({ settledAt, reachedAt }, level) => settledAt ?? (level <= this.level ? reachedAt : null),
      ),
      changeTimes: [...this.changeTimes],
      changeLevels: [...this.changeLevels],
      changesOmitted: this.changesOmitted,
      series: this.series.slice(),
    };
  }

  private advance(now: Time): void {
    const { warmup, duration, recording } = this.network;
    const { since, level } = this;
    if (now <= since) return;
    this.histories[level].held += overlap(since, now, warmup, duration);
    this.histories[level].heldInLastTenth += overlap(since, now, Math.round(0.9 * duration), duration);
    for (const history of this.histories.slice(0, level + 1)) {
      if (now - history.reachedAt >= SETTLING_TIME) history.settledAt ??= history.reachedAt;
    }
    this.series.fill(level, Math.floor(since / recording.interval), Math.ceil(now / recording.interval));
    this.since = now;
  }
}
