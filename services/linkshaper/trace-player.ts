import type { Grants, Trace } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { GRANT_BYTES, grantsBefore, grantTime, timeToPass } from '../../core/trace.ts';

/** Sends packets at the pace of a trace. */
export class TracePlayer {
  private grant = 0;
  private bytesUsed = 0;

  constructor(readonly trace: Trace) {}

  /** When a packet that is ready at `start` has been sent. */
  send(start: Time, size: number): Time {
    const { trace } = this;
    if (trace instanceof Float64Array) return this.spend(trace, start, size);
    // A packet that waits out a rate of 0 must not block a link that an event has given another rate.
    return Math.min(timeToPass(trace, start, 8 * size), trace.until);
  }

  /** Packets share a grant or span several; a grant that finds no packet is lost. */
  private spend(grants: Grants, start: Time, size: number): Time {
    if (grantTime(grants, this.grant) < start) {
      this.grant = grantsBefore(grants, start);
      this.bytesUsed = 0;
    }
    const furtherGrants = Math.ceil((this.bytesUsed + size) / GRANT_BYTES) - 1;
    this.grant += furtherGrants;
    this.bytesUsed += size - furtherGrants * GRANT_BYTES;
    return grantTime(grants, this.grant);
  }
}
