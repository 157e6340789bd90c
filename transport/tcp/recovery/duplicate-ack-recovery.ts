import type { Packet } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import { ACK_IN_HAND, type CongestionControl, LEAST_THRESHOLD } from '../congestion/congestion-control.ts';
import { TcpFlag } from '../tcp-segment.ts';
import type { Reduction } from '../tcp-tally.ts';
import { DUPLICATES_FOR_LOSS, type RecoveringSender, type Recovery } from './recovery.ts';
import { WindowUse } from './window-use.ts';

// RFC 5681, with limited transmit (RFC 3042), NewReno (RFC 6582) and ECN (RFC 3168). Where they leave
// a choice, this takes ns-2's.

/** What one ACK may release once NewReno has seen a loss, so that a deflated window sends no burst. */
const NEWRENO_BURST = 2;
const NOT_TIMING = Infinity;

/** Recovery without SACK: Tahoe's, Reno's and, for every other variant, NewReno's. */
export class DuplicateAckRecovery implements Recovery {
  /** The segment to send next. A timeout sets it back. */
  private next: number;
  /** `firstUnsent` at the last reduction. Trouble with the segments before it is the same congestion. */
  private recoveryPoint = 0;
  private lastReduction: Reduction | undefined = undefined;
  /** The last that the timer sent again. */
  private timedOutSegment = -1;
  private inFastRecovery = false;
  private sawPartialAck = false;
  private duplicates = 0;
  /** Segments that duplicate ACKs have shown to be out of the network, during fast recovery. */
  private inflation = 0;
  /** Echoes keep coming although the window is down to one segment. */
  private throttled = false;
  /** Nothing is outstanding, and the host's link holds the next segment back. No timeout is due meanwhile. */
  private isAwaitingRoom = false;
  /** One segment at a time is timed, and none across a retransmission (Karn's rule). */
  private timedSegment = NOT_TIMING;
  private timedSince: Time = 0;

  private readonly isNewReno: boolean;
  /** The most that one ACK counts for (RFC 3465, section 2.2). */
  private readonly segmentsForAck: number;
  private readonly use = new WindowUse();

  constructor(
    private readonly sender: RecoveringSender,
    readonly control: CongestionControl,
    lostSyn: boolean,
  ) {
    const { variant, delayedAck } = sender.settings;
    this.next = sender.firstUnsent;
    this.isNewReno = variant !== 'tahoe' && variant !== 'reno';
    this.segmentsForAck = delayedAck ? 2 : 1;
    if (lostSyn) control.threshold = LEAST_THRESHOLD;
  }

  onWrite(wasIdle: boolean): void {
    if (wasIdle) this.sender.timer.restart();
    this.fillWindow();
  }

  onRoom(): void {
    this.fillWindow();
  }

  onAck({ tag: expected, flags }: Packet): void {
    const echo = (flags & TcpFlag.ecnEcho) !== 0;
    if (echo && (expected > this.recoveryPoint || this.lastReduction === 'timeout')) this.onEcnEcho();

    if (expected === this.sender.unacknowledged) this.onDuplicateAck();
    else if (this.inFastRecovery && expected < this.recoveryPoint && this.isNewReno) this.onPartialAck(expected);
    else this.onNewAck(expected, echo);
    this.fillWindow();
  }

  onTimer(): void {
    if (this.isAwaitingRoom) return;
    const { unacknowledged, firstUnsent, timer } = this.sender;
    // With nothing outstanding nothing was lost: the wait that an ECN echo imposed is over.
    if (unacknowledged < firstUnsent) {
      const halvedByEcn = this.lastReduction === 'ecn';
      // The threshold holds when a segment times out again (RFC 5681, section 3.1).
      if (halvedByEcn) this.control.reduceAfterMark();
      else if (unacknowledged > this.timedOutSegment) this.control.reduce('loss');
      this.timedOutSegment = unacknowledged;
      timer.backOff();
    }
    this.recoveryPoint = firstUnsent;
    this.inFastRecovery = false;
    this.duplicates = 0;
    this.timedSegment = NOT_TIMING;
    this.slowStartAgain();
    this.noteReduction('timeout');
    timer.restart();
    this.fillWindow();
  }

  private onNewAck(expected: number, echo: boolean): void {
    const { sender } = this;
    const ack = ACK_IN_HAND;
    const { timer } = sender;
    if (!echo) this.throttled = false;
    ack.roundTrip = 0;
    if (expected > this.timedSegment) {
      ack.roundTrip = sender.host.now - this.timedSince;
      this.timedSegment = NOT_TIMING;
      timer.addSample(ack.roundTrip);
      if (!this.throttled) timer.endBackoff();
      sender.tally?.addSample(ack.roundTrip, this.control.window);
    }
    ack.delivered = Math.min(expected - sender.unacknowledged, this.segmentsForAck);
    ack.echo = echo;
    ack.usesWindow = this.use.allowsGrowth(this.control);
    ack.mayGrow = !echo && ack.usesWindow;
    this.advanceTo(expected);
    this.duplicates = 0;
    this.inFastRecovery = false;
    this.inflation = 0;
    this.control.onAck(ack);
    timer.restart();
  }

  /** Only the first restarts the timer, so that many losses end in a timeout: RFC 6582's "impatient" variant. */
  private onPartialAck(expected: number): void {
    const { timer, unacknowledged } = this.sender;
    if (!this.sawPartialAck) timer.restart();
    this.sawPartialAck = true;
    if (expected > this.timedSegment) {
      this.timedSegment = NOT_TIMING;
      timer.endBackoff();
    }
    this.deflate(expected - unacknowledged);
    this.advanceTo(expected);
    this.send(expected);
  }

  /** Less what a partial ACK acknowledged, plus one for the retransmission (RFC 6582, section 3.2, step 3). */
  private deflate(acknowledged: number): void {
    const excess = Math.max(0, acknowledged - this.inflation);
    this.inflation -= acknowledged - excess - 1;
    this.control.window = Math.max(1, this.control.window - excess);
  }

  private onDuplicateAck(): void {
    this.duplicates++;
    if (this.duplicates < DUPLICATES_FOR_LOSS) this.limitedTransmit();
    else if (this.duplicates === DUPLICATES_FOR_LOSS) this.fastRetransmit();
    else if (this.inFastRecovery) this.inflation++;
  }

  private limitedTransmit(): void {
    if (this.next < this.windowEnd(this.duplicates) && this.sender.hasRoom()) this.send(this.next++);
  }

  private fastRetransmit(): void {
    const { unacknowledged, firstUnsent, timer, settings } = this.sender;
    if (unacknowledged > this.recoveryPoint) {
      this.control.reduce('loss');
      this.recoveryPoint = firstUnsent;
    } else if (this.lastReduction !== 'ecn') {
      // Segments sent twice bring duplicate ACKs too (RFC 6582, section 4).
      return;
    } else this.control.reduceAfterMark();
    this.timedSegment = NOT_TIMING;
    timer.restart();
    if (settings.variant === 'tahoe') {
      this.slowStartAgain();
      return this.noteReduction('loss');
    }
    this.noteReduction('loss');
    this.inFastRecovery = true;
    this.sawPartialAck = false;
    this.inflation = DUPLICATES_FOR_LOSS;
    this.send(unacknowledged);
  }

  /** A window below one segment stops the sender until its timer fires (RFC 3168, section 6.1.2). */
  private onEcnEcho(): void {
    const atOneSegment = this.control.window <= 1;
    if (atOneSegment && this.throttled) this.sender.timer.backOff();
    this.throttled = atOneSegment;
    this.inFastRecovery = false;
    this.control.reduce('ecn');
    this.recoveryPoint = this.sender.firstUnsent;
    this.noteReduction('ecn');
  }

  private slowStartAgain(): void {
    this.control.collapse();
    this.inflation = 0;
    this.next = this.sender.unacknowledged;
  }

  private noteReduction(cause: Reduction): void {
    this.lastReduction = cause;
    this.sender.noteReduction(cause, this.control.window);
  }

  private advanceTo(expected: number): void {
    this.sender.unacknowledged = expected;
    if (this.next < expected) this.next = expected;
  }

  /** The first segment that may not be sent, with `extra` more than the window in flight. */
  private windowEnd(extra: number): number {
    const { window, limit } = this.control;
    return Math.min(this.sender.unacknowledged + Math.min(Math.floor(window) + extra, limit), this.sender.end);
  }

  private fillWindow(): void {
    let end = this.windowEnd(this.inflation);
    if (this.duplicates > 0 && this.isNewReno) end = Math.min(end, this.next + NEWRENO_BURST);
    const { sender, next } = this;
    while (this.next < end && sender.hasRoom()) this.send(this.next++);
    const isHeld = this.next < end;
    const isFull = !isHeld && (sender.hasDataWaiting || this.next - sender.unacknowledged + 1 > this.control.window);
    if (this.next > next || isFull) this.use.note(isFull, sender.unacknowledged, sender.firstUnsent);
    if (isHeld && sender.unacknowledged === sender.firstUnsent) this.isAwaitingRoom = true;
  }

  private send(segment: number): void {
    const { sender } = this;
    if (this.isAwaitingRoom) sender.timer.restart();
    this.isAwaitingRoom = false;
    if (this.timedSegment === NOT_TIMING && segment >= sender.firstUnsent) {
      this.timedSegment = segment;
      this.timedSince = sender.host.now;
    }
    sender.transmit(segment);
  }
}
