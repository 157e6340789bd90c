import type { Packet } from '../../../core/packet.ts';
import type { CongestionControl } from '../congestion/congestion-control.ts';

/** RFC 5681, section 3.2, and RFC 6675, section 2. */
export const DUPLICATES_FOR_LOSS = 3;

/** Finds one connection's losses, and has its sender transmit what the congestion control allows. */
export interface Recovery {
  readonly control: CongestionControl;
  /** `wasIdle` says that everything before was acknowledged. */
  onWrite(wasIdle: boolean): void;
  /** It moves the sender's `unacknowledged` on. */
  onAck(packet: Packet): void;
  /** The host's link has room again. */
  onRoom(): void;
  /** The sender's timer has fired, and not everything is acknowledged. */
  onTimer(): void;
}
