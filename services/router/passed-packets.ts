import { LONG_AGO, SECOND, type Time } from '../../core/time.ts';

/** A new branch that has brought no data for this long is taken for dead. */
const PATIENCE: Time = SECOND;

/**
 * Which of a group's packets a node has passed on, as data or as a notice of loss. When its uplink moves, the new branch
 * may repeat some and skip others. With this, each is passed on exactly once.
 */
export class PassedPackets {
  /** The sequence after the highest of the data, or -1. */
  private next = -1;
  private latestSentAt: Time = LONG_AGO;
  /** Notices run ahead of the data. These are the sequences from `next` on that have had one: from and until, in pairs. */
  private readonly noticed: number[] = [];
  /** All before this sequence were settled when the uplink moved, or soon after. */
  private floor = 0;
  /** Branches are being joined and pruned, until a packet comes that was sent after this. */
  private unsettledUntil: Time = LONG_AGO;

  /** From now until a move at `time` has settled, packets that are missing are reported when a later one passes. */
  expectMove(time: Time): void {
    this.unsettledUntil = Math.max(this.unsettledUntil, time);
  }

  noteMove(settledAt: Time): void {
    this.unsettledUntil = settledAt;
    this.floor = this.next;
  }

  has(sequence: number): boolean {
    if (sequence < this.floor) return true;
    return this.isUnsettled && this.noticed.findLastIndex((bound) => bound <= sequence) % 2 === 0;
  }

  /** How many packets in a row the move has cost before this one. */
  missedBefore(sequence: number): number {
    return this.isUnsettled && this.next >= 0 ? sequence - this.next : 0;
  }

  isOverdue(now: Time): boolean {
    return this.isUnsettled && now > this.unsettledUntil + PATIENCE;
  }

  addNotice(sequence: number): void {
    if (sequence < this.next) return;
    const { noticed } = this;
    const place = noticed.findLastIndex((bound) => bound <= sequence) + 1;
    if (place % 2 === 1) return;
    const [joinsBefore, joinsAfter] = [noticed[place - 1] === sequence, noticed[place] === sequence + 1];
    if (joinsBefore && joinsAfter) noticed.splice(place - 1, 2);
    else if (joinsBefore) noticed[place - 1]++;
    else if (joinsAfter) noticed[place]--;
    else noticed.splice(place, 0, sequence, sequence + 1);
  }

  /** Calls `onSkipped` for each packet before this one that the move has cost, and that no notice has told of. */
  passThrough(sequence: number, sentAt: Time, onSkipped: (sequence: number) => void): void {
    if (sequence < this.next) return;
    const { noticed } = this;
    if (this.isUnsettled) {
      for (let before = this.next >= 0 ? this.next : (noticed[0] ?? sequence); before < sequence; before++) {
        if (!this.has(before)) onSkipped(before);
      }
      this.floor = sequence;
    }
    this.next = sequence + 1;
    this.latestSentAt = sentAt;
    while (noticed.length > 0 && noticed[1] <= this.next) noticed.splice(0, 2);
  }

  private get isUnsettled(): boolean {
    return this.latestSentAt < this.unsettledUntil;
  }
}
