import { LONG_AGO, type Time } from '../../../core/time.ts';
import { DUPLICATES_FOR_LOSS } from './recovery.ts';

/** RFC 8985, section 6.2, step 4. */
const RECOVERIES_REMEMBERED = 16;

/** What a sender has learnt of how its path reorders. */
export class Reordering {
  wasSeen = false;
  /** A segment has been overtaken by more than the duplicate ACKs that would call it lost. */
  isDeep = false;
  /** RACK's reordering window, in quarters of the least round trip. */
  steps = 1;
  /** Repeats that no duplicate has been put down to. A link can make duplicates too. */
  repeats = 0;
  private recoveriesLeft = 0;
  private roundEnd = 0;
  private newestEcho: Time = LONG_AGO;

  /** For every ACK: whether the packet that drew it was sent before one that drew an earlier ACK. */
  wasOvertaken(echoedTime: Time): boolean {
    if (echoedTime < this.newestEcho) return true;
    this.newestEcho = echoedTime;
    return false;
  }

  /** `depth` counts from the late segment to the highest that had arrived, both included. */
  note(depth: number): void {
    this.wasSeen = true;
    this.isDeep ||= depth > DUPLICATES_FOR_LOSS;
  }

  /** The receiver got a segment twice. A needless repeat widens the window, once in a round trip. */
  noteDuplicate(unacknowledged: number, firstUnsent: number): void {
    if (this.repeats === 0) return;
    this.repeats--;
    this.wasSeen = true;
    if (unacknowledged < this.roundEnd) return;
    this.roundEnd = firstUnsent;
    this.steps++;
    this.recoveriesLeft = RECOVERIES_REMEMBERED;
  }

  /** One that was not undone. */
  noteRecovery(): void {
    if (--this.recoveriesLeft <= 0) this.steps = 1;
  }
}
