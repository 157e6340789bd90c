import type { Network } from '../../core/network.ts';
import type { LevelRecord } from '../../core/records.ts';
import { overlap, SECOND, type Time } from '../../core/time.ts';

const SETTLING_TIME: Time = 30 * SECOND;
const HIGHEST_LEVEL = 1023;

/**
 * A receiver has settled at a level once it has not fallen below it for `SETTLING_TIME`. It may try higher ones, but
 * to stay above for as long is to settle there.
 */
class LevelHistory {
  held: Time = 0;
  heldInLastTenth: Time = 0;
  /** Since when the receiver has been at this level or above. */
  reachedAt: Time = 0;
  /** When the stay began that may count as settling here. */
  arrivedAt: Time | null = null;
  settled = false;
  /** Since `arrivedAt`: the time at this level, less the time above it. */
  lead: Time = 0;

  get settledAt(): Time | null {
    return this.lead >= 0 ? this.arrivedAt : null;
  }
}

/** Keeps how long a receiver held each level. */
export class LevelRecorder {
  private level = 0;
  private since: Time = 0;
  /** Undefined until the visit's first level. */
  private joinedAt: Time | undefined = undefined;
  private changes = 0;
  private readonly histories: LevelHistory[] = [new LevelHistory()];
  /** Of the visits that have ended. */
  private readonly settlings: number[] = [];
  private readonly changeTimes: Time[] = [];
  private readonly changeLevels: number[] = [];
  private changesOmitted = 0;
  private readonly series: Float64Array;

  constructor(private readonly network: Network) {
    this.series = new Float64Array(Math.ceil(network.recording.span / network.recording.interval));
  }

  set(now: Time, level: number, changeLimit: number, joinedAt: Time): void {
    if ((level & HIGHEST_LEVEL) !== level) {
      throw new RangeError(`a level is a whole number from 0 to ${HIGHEST_LEVEL}, not ${level}`);
    }
    if (level === this.level) return;
    if (this.joinedAt === undefined) [this.joinedAt, this.since] = [joinedAt, now];
    else if (now > this.joinedAt && now >= this.network.warmup) this.changes++;
    this.advance(now);
    const { histories } = this;
    for (let reached = this.level + 1; reached <= level; reached++) {
      (histories[reached] ??= new LevelHistory()).reachedAt = now;
    }
    for (let left = this.level; left > level; left--) if (!histories[left].settled) histories[left].arrivedAt = null;
    if (histories[level].arrivedAt === null) {
      histories[level].arrivedAt = now;
      histories[level].lead = 0;
    }
    this.moveTo(now, level, changeLimit);
  }

  /** The time until its next visit counts for no level. */
  depart(now: Time, changeLimit: number): void {
    if (this.joinedAt === undefined) return;
    this.advance(now);
    this.settlings.push(...this.settlingsOfVisit());
    for (const history of this.histories) {
      history.arrivedAt = null;
      history.settled = false;
    }
    this.joinedAt = undefined;
    this.moveTo(now, 0, changeLimit);
  }

  record(time: Time): LevelRecord {
    this.advance(time);
    const { histories } = this;
    return {
      held: histories.map(({ held }) => held),
      heldInLastTenth: histories.map(({ heldInLastTenth }) => heldInLastTenth),
      changes: this.changes,
      settlings: this.settlings.concat(this.settlingsOfVisit()),
      changeTimes: [...this.changeTimes],
      changeLevels: [...this.changeLevels],
      changesOmitted: this.changesOmitted,
      series: time >= this.network.duration ? this.series : this.series.slice(),
    };
  }

  private settlingsOfVisit(): number[] {
    const joinedAt = this.joinedAt as Time;
    return this.histories.flatMap(({ settledAt }, level) => (settledAt === null ? [] : [joinedAt, level, settledAt]));
  }

  private moveTo(now: Time, level: number, changeLimit: number): void {
    this.level = level;
    if (this.changeTimes.length < changeLimit) {
      this.changeTimes.push(now);
      this.changeLevels.push(level);
    } else this.changesOmitted++;
  }

  private advance(now: Time): void {
    const { warmup, recording } = this.network;
    const duration = recording.span;
    const { since, level } = this;
    if (now <= since || this.joinedAt === undefined) return;
    this.histories[level].held += overlap(since, now, warmup, duration);
    this.histories[level].heldInLastTenth += overlap(since, now, Math.round(0.9 * duration), duration);
    for (let index = 0; index <= level; index++) {
      const history = this.histories[index];
      history.lead += index === level ? now - since : since - now;
      if (index < level && now - this.histories[index + 1].reachedAt >= SETTLING_TIME) history.arrivedAt = null;
      history.settled = history.arrivedAt !== null && now - history.arrivedAt >= SETTLING_TIME;
    }
    this.series.fill(level, Math.floor(since / recording.interval), Math.ceil(now / recording.interval));
    this.since = now;
  }
}
