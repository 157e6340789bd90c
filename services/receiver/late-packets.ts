import type { Time } from '../../core/time.ts';
import { GapTracker } from '../../transport/rtp/gap-tracker.ts';

/** The gaps in each group of a receiver that has had a packet out of order. */
export class LatePackets {
  private readonly patience: { wait: Time } = { wait: 0 };
  private readonly groups = new Map<number, GapTracker>();

  in(group: number): GapTracker {
    let gaps = this.groups.get(group);
    if (gaps === undefined) this.groups.set(group, (gaps = new GapTracker(this.patience)));
    return gaps;
  }

  /** What is missing when it leaves a group is no loss of a later stay. */
  forget(group: number): void {
    this.groups.delete(group);
  }
}
