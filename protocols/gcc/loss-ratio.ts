import { LONG_AGO, type Time } from '../../core/time.ts';
import type { Delivery } from '../realtime/realtime-sender.ts';

/** Among fewer packets, one loss would be a high ratio. WebRTC waits for as many. */
const LEAST_PACKETS = 20;

/** The share of the latest packets that was lost. */
export class LossRatio {
  private reports: { readonly packets: number; readonly lost: number }[] = [];
  private since: Time = LONG_AGO;

  /** Undefined while there are too few. */
  after(deliveries: readonly Delivery[]): number | undefined {
    const fresh = deliveries.filter(({ sentAt }) => sentAt >= this.since);
    const missing = fresh.reduce((sum, { lostBefore }) => sum + lostBefore, 0);
    if (fresh.length > 0) this.reports.unshift({ packets: fresh.length + missing, lost: missing });
    let [packets, lost] = [0, 0];
    for (const [index, report] of this.reports.entries()) {
      packets += report.packets;
      lost += report.lost;
      if (packets < LEAST_PACKETS) continue;
      this.reports.length = index + 1;
      return lost / packets;
    }
    return undefined;
  }

  /** What was sent before a cut says nothing of it, and would cause one cut after another. */
  startOver(now: Time): void {
    this.reports = [];
    this.since = now;
  }
}
