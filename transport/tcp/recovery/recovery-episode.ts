import type { Time } from '../../../core/time.ts';
import type { CongestionControl } from '../congestion/congestion-control.ts';

/** One fast recovery, and the evidence that no segment was lost in it, but only overtaken. Linux keeps the same. */
export class RecoveryEpisode {
  private firstRepeatAt: Time = Infinity;
  private hasRepaired = false;
  /** By segment: the repeats that the receiver has not called duplicates. */
  private readonly unconfirmed = new Map<number, number>();
  private readonly window: number;
  private readonly threshold: number;

  /** Before the cut. */
  constructor(private readonly control: CongestionControl) {
    this.window = control.window;
    this.threshold = control.threshold;
  }

  /** RFC 3708: every repeat was a duplicate. */
  get wasNeedless(): boolean {
    return this.firstRepeatAt < Infinity && this.unconfirmed.size === 0;
  }

  /**
   * For each ACK that advances: whether it was drawn by a packet from before the first repeat (RFC 3522). A receiver's
   * timestamp never goes back (RFC 7323, section 4.3), so none is once a repeat has filled a gap.
   */
  precedesRepeats(echoedTime: Time): boolean {
    this.hasRepaired ||= echoedTime >= this.firstRepeatAt;
    return !this.hasRepaired;
  }

  noteRepeat(segment: number, now: Time): void {
    this.firstRepeatAt = Math.min(this.firstRepeatAt, now);
    this.unconfirmed.set(segment, (this.unconfirmed.get(segment) ?? 0) + 1);
  }

  noteDuplicate(segment: number): void {
    const repeats = this.unconfirmed.get(segment) ?? 0;
    if (repeats > 1) this.unconfirmed.set(segment, repeats - 1);
    else this.unconfirmed.delete(segment);
  }

  /** As in Linux, CUBIC's curve starts afresh from the old window. */
  undoCut(): void {
    const { control } = this;
    if (!control.backsOff) return;
    control.window = Math.max(control.window, this.window);
    control.threshold = Math.max(control.threshold, this.threshold);
  }
}
