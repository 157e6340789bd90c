import type { TransportPacket } from '../../../core/packet.ts';
import type { CongestionControl, SenderState } from '../congestion/congestion-control.ts';
import type { RetransmissionTimer } from '../retransmission-timer.ts';
import type { Reduction, TcpTally } from '../tcp-tally.ts';

/** RFC 5681, section 3.2, and RFC 6675, section 2. */
export const DUPLICATES_FOR_LOSS = 3;

/** What a recovery needs of its sender. */
export interface RecoveringSender extends SenderState {
  unacknowledged: number;
  /** The segment after the last that was written. */
  readonly end: number;
  readonly hasDataWaiting: boolean;
  readonly timer: RetransmissionTimer;
  readonly tally: TcpTally | undefined;
  /** Ask just before each `transmit`. After false, wait for `onRoom`. */
  hasRoom(): boolean;
  /** Sends `firstUnsent`, or an earlier segment again. */
  transmit(segment: number): void;
  /** Once the window has been cut. */
  noteReduction(cause: Reduction, window: number): void;
}

/** Finds one connection's losses, and has its sender transmit what the congestion control allows. */
export interface Recovery {
  readonly control: CongestionControl;
  /** `wasIdle` says that everything before was acknowledged. */
  onWrite(wasIdle: boolean): void;
  /** It moves the sender's `unacknowledged` on. */
  onAck(packet: TransportPacket): void;
  /** For an ACK that can acknowledge nothing new. */
  onLateAck?(packet: TransportPacket): void;
  /** The host's link has room again. */
  onRoom(): void;
  /** The sender's timer has fired, and not everything is acknowledged. */
  onTimer(): void;
  /** The connection has ended. */
  stop?(): void;
}
