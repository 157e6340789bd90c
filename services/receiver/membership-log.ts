import type { Time } from '../../core/time.ts';

/** A receiver's latest joins and leaves, which tell whether it was in a group when a packet was dropped. */
export class MembershipLog {
  /** Times and groups, in pairs. */
  private readonly changes: number[] = [];

  constructor(private readonly memory: Time) {}

  note(now: Time, group: number): void {
    const { changes } = this;
    let stale = 0;
    while (stale < changes.length && changes[stale] < now - this.memory) stale += 2;
    changes.splice(0, stale);
    changes.push(now, group);
  }

  /** Whether being in `group` at `time` was the opposite of what it is now. */
  hasTurnedSince(time: Time, group: number): boolean {
    const { changes } = this;
    let turned = false;
    for (let place = changes.length - 2; place >= 0 && changes[place] > time; place -= 2) {
      if (changes[place + 1] === group) turned = !turned;
    }
    return turned;
  }
}
