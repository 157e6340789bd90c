import type { Timer } from '../../../core/clock.ts';
import type { Host } from '../../../core/host.ts';
import { LONG_AGO, type Time } from '../../../core/time.ts';
import type { CongestionControl } from '../congestion/congestion-control.ts';

/** Spaces bursts of a congestion control's `quantum`, so that they keep to its `pacingRate`. */
export class Pacer {
  private readonly timer: Timer;
  private nextAt: Time = LONG_AGO;

  constructor(
    private readonly host: Host,
    private readonly control: CongestionControl,
    onDue: () => void,
  ) {
    this.timer = host.timer(onDue);
  }

  /** How many segments may go now. */
  get allowance(): number {
    return this.host.now < this.nextAt ? 0 : this.control.quantum;
  }

  /** `wantsMore` asks for a call when the next burst is due. */
  noteBurst(segments: number, wantsMore: boolean): void {
    const { timer, control } = this;
    const { now } = this.host;
    if (segments > 0) {
      const pause = segments / control.pacingRate;
      // As in Linux, a burst that went late is made up for, by half a pause at most.
      this.nextAt = now + Math.ceil(pause - Math.min(pause / 2, now - this.nextAt));
    }
    if (!wantsMore) timer.stop();
    else if (segments > 0 || !timer.running) timer.start(this.nextAt - now);
  }

  stop(): void {
    this.timer.stop();
  }

  /** The next burst need not wait. */
  release(): void {
    this.nextAt = LONG_AGO;
  }
}
