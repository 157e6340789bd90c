import { overlap, type Time } from '../../core/time.ts';

/** The waiting packets, as a ring of the times at which they will leave the queue. */
export class Backlog {
  private leavesAt = new Float64Array(8);
  private head = 0;
  private count = 0;

  lengthAt(now: Time): number {
    const mask = this.leavesAt.length - 1;
    while (this.count > 0 && this.leavesAt[this.head] <= now) {
      this.head = (this.head + 1) & mask;
      this.count--;
    }
    return this.count;
  }

  /** The waiting that these packets have yet to do in [from, to). */
  waitingBetween(from: Time, to: Time): Time {
    let sum = 0;
    for (let index = 0; index < this.count; index++) {
      sum += overlap(from, to, from, this.leavesAt[(this.head + index) & (this.leavesAt.length - 1)]);
    }
    return sum;
  }

  add(leavesAt: Time): void {
    if (this.count === this.leavesAt.length) this.grow();
    this.leavesAt[(this.head + this.count++) & (this.leavesAt.length - 1)] = leavesAt;
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.count);
    larger.set(this.leavesAt.subarray(this.head));
    larger.set(this.leavesAt.subarray(0, this.head), this.count - this.head);
    this.leavesAt = larger;
    this.head = 0;
  }
}
