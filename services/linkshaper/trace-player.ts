import type { Trace } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { GRANT_BYTES, grantsBefore, grantTime } from '../../core/trace.ts';

/** Spends a trace's grants. Packets share a grant or span several; a grant that finds no packet is lost. */
export class TracePlayer {
  private grant = 0;
  private bytesUsed = 0;

  constructor(readonly trace: Trace) {}

  /** When a packet that is ready at `start` has been sent. */
  send(start: Time, size: number): Time {
    if (grantTime(this.trace, this.grant) < start) {
      this.grant = grantsBefore(this.trace, start);
      this.bytesUsed = 0;
    }
    const furtherGrants = Math.ceil((this.bytesUsed + size) / GRANT_BYTES) - 1;
    this.grant += furtherGrants;
    this.bytesUsed += size - furtherGrants * GRANT_BYTES;
    return grantTime(this.trace, this.grant);
  }
}
