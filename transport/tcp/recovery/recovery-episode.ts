import type { Time } from '../../../core/time.ts';
import type { CongestionControl } from '../congestion/congestion-control.ts';

/** One fast recovery, and the evidence that no segment was lost in it, but only overtaken. Linux keeps the same. */
export class RecoveryEpisode {
  private firstRepeatAt: Time = Infinity;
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

  /** RFC 3522: an ACK that advances was drawn by a packet from before the first repeat. */
  precedesRepeats(echoedTime: Time): boolean {
    return echoedTime < this.firstRepeatAt;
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
