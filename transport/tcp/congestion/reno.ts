import { type Acknowledgement, CongestionControl, LEAST_THRESHOLD } from './congestion-control.ts';

/** The lost segment and the three that showed it, less the two that limited transmit sent in their place. */
const GONE_WHEN_LOSS_IS_FOUND = 2;

/** RFC 5681, section 3. Tahoe, Reno and NewReno share it, and differ in how they recover. */
export class Reno extends CongestionControl {
  override onAck({ mayGrow, delivered }: Acknowledgement): void {
    if (!mayGrow) return;
    if (this.window < this.threshold) this.slowStart(delivered);
    else this.window = Math.min(this.window + delivered / this.window, this.limit);
  }

  /** Without SACK it halves the window, as ns-2 does. With SACK, a loss halves what is still in flight, as in ns-3. */
  override reduce(cause: 'loss' | 'ecn'): void {
    const halvesFlight = cause === 'loss' && this.sender.settings.sack;
    this.cutTo((halvesFlight ? Math.floor(this.window) - GONE_WHEN_LOSS_IS_FOUND : this.window) / 2);
  }

  protected cutTo(window: number): void {
    this.window = window;
    this.threshold = Math.max(Math.floor(window), LEAST_THRESHOLD);
  }
}
