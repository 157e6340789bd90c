import type { SenderHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import { CongestionWindow } from './congestion-window.ts';
import type { TcpParams } from './params.ts';
import { RetransmissionTimer } from './retransmission-timer.ts';
import { FIRST_DATA_SEGMENT, SegmentHeader, TCP_HEADER_BYTES, TcpFlag } from './tcp-segment.ts';
import { type Reduction, TcpTally } from './tcp-tally.ts';

// RFC 5681, with limited transmit (RFC 3042), NewReno (RFC 6582) and ECN (RFC 3168). Where they leave
// a choice, this takes ns-2's.

const INITIAL_WINDOW = 2;
const DUPLICATES_FOR_LOSS = 3;
/** What one ACK may release once NewReno has seen a loss, so that a deflated window sends no burst. */
const NEWRENO_BURST = 2;
const NOT_TIMING = Infinity;
const DATA_GROUP = 1;

/** A sender that always has data. */
export class TcpSender implements Endpoint {
  /** The oldest segment not yet acknowledged; 0 until the handshake is done. */
  private unacknowledged = 0;
  /** The segment to send next. A timeout sets it back. */
  private next = 0;
  private firstUnsent = 0;
  /** `firstUnsent` at the last reduction. Trouble with the segments before it is the same congestion. */
  private recoveryPoint = 0;
  private lastReduction: Reduction | undefined = undefined;
  /** The last that the timer sent again. */
  private timedOutSegment = -1;
  private inFastRecovery = false;
  private sawPartialAck = false;
  private duplicates = 0;
  /** Echoes keep coming although the window is down to one segment. */
  private throttled = false;
  /** The next segment tells the receiver to stop its echo. */
  private owesWindowReduced = false;
  /** One segment at a time is timed, and none across a retransmission (Karn's rule). */
  private timedSegment = NOT_TIMING;
  private timedSince: Time = 0;

  private readonly window: CongestionWindow;
  private readonly timer: RetransmissionTimer;
  private readonly tally: TcpTally;
  private readonly header = new SegmentHeader();

  constructor(
    private readonly host: SenderHost,
    private readonly params: TcpParams,
  ) {
    this.window = new CongestionWindow(params.maxWindow ?? Infinity);
    this.timer = new RetransmissionTimer(host, params.minTimeout, () => this.onTimeout());
    this.tally = new TcpTally(host);
    this.header.ecnCapable = params.ecn;
    host.timer(() => this.open()).start(host.random.between(0, params.startWithin));
  }

  onControl({ tag: expected, flags }: Packet): void {
    if (flags & TcpFlag.syn) return this.onSynAck();
    const echo = (flags & TcpFlag.ecnEcho) !== 0;
    if (echo && (expected > this.recoveryPoint || this.lastReduction === 'timeout')) this.onEcnEcho();

    if (expected === this.unacknowledged) this.onDuplicateAck();
    else if (this.isPartialAck(expected)) this.onPartialAck(expected);
    else this.onNewAck(expected, echo);
    this.fillWindow();
  }

  figures(): Figures {
    return this.tally.figures();
  }

  private open(): void {
    this.timer.restart();
    this.fillWindow();
  }

  private onSynAck(): void {
    if (this.unacknowledged > 0) return;
    // A lost SYN leaves the first window at one segment (RFC 5681, section 3.1).
    const initial = this.lastReduction === undefined ? INITIAL_WINDOW : 1;
    this.onNewAck(FIRST_DATA_SEGMENT, false);
    this.window.size = initial;
    this.recoveryPoint = 0;
    this.fillWindow();
  }

  private onNewAck(expected: number, echo: boolean): void {
    if (!echo) this.throttled = false;
    if (expected > this.timedSegment) {
      const roundTrip = this.host.now - this.timedSince;
      this.timedSegment = NOT_TIMING;
      this.timer.addSample(roundTrip);
      if (!this.throttled) this.timer.endBackoff();
      this.tally.addSample(roundTrip, this.window.size);
    }
    this.advanceTo(expected);
    this.duplicates = 0;
    this.inFastRecovery = false;
    this.window.inflation = 0;
    if (!echo) this.window.grow();
    this.timer.restart();
  }

  private isPartialAck(expected: number): boolean {
    return this.inFastRecovery && expected < this.recoveryPoint && this.params.variant === 'newreno';
  }

  /** Only the first restarts the timer, so that many losses end in a timeout: RFC 6582's "impatient" variant. */
  private onPartialAck(expected: number): void {
    if (!this.sawPartialAck) this.timer.restart();
    this.sawPartialAck = true;
    if (expected > this.timedSegment) {
      this.timedSegment = NOT_TIMING;
      this.timer.endBackoff();
    }
    this.window.deflate(expected - this.unacknowledged);
    this.advanceTo(expected);
    this.send(expected);
  }

  private onDuplicateAck(): void {
    this.duplicates++;
    if (this.duplicates < DUPLICATES_FOR_LOSS) this.limitedTransmit();
    else if (this.duplicates === DUPLICATES_FOR_LOSS) this.fastRetransmit();
    else if (this.inFastRecovery) this.window.inflation++;
  }

  private limitedTransmit(): void {
    const { size, limit } = this.window;
    const allowed = Math.min(Math.floor(size) + this.duplicates, limit);
    if (this.next < this.unacknowledged + allowed) this.send(this.next++);
  }

  private fastRetransmit(): void {
    if (this.unacknowledged > this.recoveryPoint) {
      this.window.halve();
      this.recoveryPoint = this.firstUnsent;
    } else if (this.lastReduction !== 'ecn') {
      // Segments sent twice bring duplicate ACKs too (RFC 6582, section 4).
      return;
    }
    this.timedSegment = NOT_TIMING;
    this.timer.restart();
    if (this.params.variant === 'tahoe') {
      this.slowStartAgain();
      return this.noteReduction('loss');
    }
    this.noteReduction('loss');
    this.inFastRecovery = true;
    this.sawPartialAck = false;
    this.window.inflation = DUPLICATES_FOR_LOSS;
    this.send(this.unacknowledged);
  }

  private onEcnEcho(): void {
    const atOneSegment = this.window.size <= 1;
    if (atOneSegment && this.throttled) this.timer.backOff();
    this.throttled = atOneSegment;
    this.inFastRecovery = false;
    this.window.halve();
    this.recoveryPoint = this.firstUnsent;
    this.noteReduction('ecn');
  }

  private onTimeout(): void {
    // With nothing outstanding nothing was lost: the wait that an ECN echo imposed is over.
    if (this.unacknowledged < this.firstUnsent) {
      const halvedByEcn = this.lastReduction === 'ecn';
      // The threshold holds when a segment times out again (RFC 5681, section 3.1).
      if (!halvedByEcn && this.unacknowledged > this.timedOutSegment) this.window.halve();
      this.timedOutSegment = this.unacknowledged;
      this.timer.backOff();
    }
    this.recoveryPoint = this.firstUnsent;
    this.inFastRecovery = false;
    this.duplicates = 0;
    this.timedSegment = NOT_TIMING;
    this.slowStartAgain();
    this.noteReduction('timeout');
    this.timer.restart();
    this.fillWindow();
  }

  private slowStartAgain(): void {
    this.window.collapse();
    this.next = this.unacknowledged;
  }

  private noteReduction(cause: Reduction): void {
    this.lastReduction = cause;
    this.owesWindowReduced = this.params.ecn;
    this.tally.addReduction(cause, this.window.size);
  }

  private advanceTo(expected: number): void {
    this.unacknowledged = expected;
    if (this.next < expected) this.next = expected;
  }

  private fillWindow(): void {
    let end = this.unacknowledged + this.window.usable;
    if (this.duplicates > 0 && this.params.variant === 'newreno') end = Math.min(end, this.next + NEWRENO_BURST);
    while (this.next < end) this.send(this.next++);
  }

  private send(segment: number): void {
    const { header, host, params } = this;
    const again = segment < this.firstUnsent;
    if (!again) {
      this.firstUnsent = segment + 1;
      if (this.timedSegment === NOT_TIMING) {
        this.timedSegment = segment;
        this.timedSince = host.now;
      }
    }
    if (segment < FIRST_DATA_SEGMENT) {
      const ecnSetup = params.ecn ? TcpFlag.ecnEcho | TcpFlag.windowReduced : 0;
      return host.sendToReceiver(TCP_HEADER_BYTES, { flags: TcpFlag.syn | ecnSetup });
    }
    header.tag = segment;
    header.flags = this.owesWindowReduced ? TcpFlag.ack | TcpFlag.windowReduced : TcpFlag.ack;
    this.owesWindowReduced = false;
    this.tally.addSegment(again);
    host.sendData(DATA_GROUP, params.packetSize, header);
  }
}
