import type { Host } from '../../../core/host.ts';
import { LONG_AGO, type Time } from '../../../core/time.ts';
import type { TcpSettings } from '../settings.ts';

/** RFC 5681, equation 4. */
export const LEAST_THRESHOLD = 2;

/** What a congestion control may read of its sender. */
export interface SenderState {
  readonly host: Host;
  readonly settings: TcpSettings;
  readonly unacknowledged: number;
  readonly firstUnsent: number;
  readonly smoothedRoundTrip: Time;
}

/** Each but `open` lasts until all that was sent before it began is acknowledged. */
export const enum Phase {
  open,
  afterMark,
  fastRecovery,
  afterTimeout,
}

/** What one ACK has shown, in segments. One object serves every ACK, so a control must not keep it. */
export class Acknowledgement {
  /** For the first time, by this ACK. */
  delivered = 0;
  echo = false;
  /** False while the application or the host's link, and not the window, is what holds the sender back. */
  usesWindow = false;
  /** False for a duplicate ACK or an echo, in fast recovery, and without `usesWindow`. */
  mayGrow = false;
  /** 0 if this ACK gives no sample. */
  roundTrip: Time = LONG_AGO;

  // The rest are known only with SACK, and the last four only to a control that `usesRates`.
  phase: Phase = Phase.open;
  /** Found to be so by this ACK. */
  lost = 0;
  inFlightBefore = 0;
  inFlight = 0;
  totalLost = 0;
  totalDelivered = 0;
  /** `totalDelivered` when the newest of the delivered segments was sent. */
  priorDelivered = 0;
  /** Segments a nanosecond since then, or 0 if this ACK gives no sample. */
  deliveryRate = 0;
  /** The sample may show the application's rate, and not the path's. */
  applicationLimited = false;
}

export const ACK_IN_HAND = new Acknowledgement();

/** Decides how much one connection may send. A variant is a subclass, and a line in `variants.ts`. */
export abstract class CongestionControl {
  /** The congestion window, in segments. */
  window = Infinity;
  /** Slow start ends here. */
  threshold = Infinity;
  /** Segments a nanosecond, for a control that `usesRates`. */
  pacingRate = Infinity;
  /** How many paced segments may go back to back. */
  quantum = 1;
  /** False for one that ignores marks, and steers its own window through a loss. */
  readonly backsOff: boolean = true;
  /** Only such a control is paced, and is told the rate of delivery. */
  readonly usesRates: boolean = false;
  /** The receiver's window. */
  readonly limit: number;

  constructor(protected readonly sender: SenderState) {
    this.window = sender.settings.initialWindow;
    this.limit = sender.settings.maxWindow ?? Infinity;
  }

  abstract onAck(ack: Acknowledgement): void;

  /** Sets the window and the threshold that follow congestion. It is called at most once for a window of data. */
  abstract reduce(cause: 'loss' | 'ecn'): void;

  /** For a loss in a window that a mark has cut already. Says whether it has cut it again. */
  reduceAfterMark(): boolean {
    return false;
  }

  /** Back to slow start, up to the threshold that stands. */
  collapse(): void {
    this.window = 1;
  }

  /** Gives a function that takes back what a timeout does, if no ACK comes between. */
  checkpoint(): () => void {
    const saved = { ...this };
    return () => Object.assign(this, saved);
  }

  /** The application writes again. The window halves for each timeout's worth of silence (RFC 2861, section 3.1). */
  resume(idle: Time, timeout: Time): void {
    const { initialWindow } = this.sender.settings;
    if (idle < timeout || this.window <= initialWindow) return;
    this.threshold = Math.max(this.threshold, 0.75 * this.window);
    for (let left = idle; left >= timeout && this.window > initialWindow; left -= timeout) {
      this.window = Math.max(this.window / 2, initialWindow);
    }
  }

  protected slowStart(delivered: number): void {
    this.window = Math.min(this.window + Math.min(delivered, Math.max(1, this.threshold - this.window)), this.limit);
  }
}
