import type { GatedHost, SenderHost, SendGate } from '../../core/host.ts';
import { Ecn, type Packet } from '../../core/packet.ts';
import type { Figures } from '../../core/protocol.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import type { CongestionControl, Connection } from './congestion/congestion-control.ts';
import { controlsFor } from './congestion/variants.ts';
import type { TcpSettings } from './settings.ts';
import { DuplicateAckRecovery } from './recovery/duplicate-ack-recovery.ts';
import type { Recovery } from './recovery/recovery.ts';
import { SackRecovery } from './recovery/sack-recovery.ts';
import { RetransmissionTimer } from './retransmission-timer.ts';
import { SendBuffer } from './send-buffer.ts';
import { SegmentHeader, synBytes, TCP_HEADER_BYTES, TcpFlag } from './tcp-segment.ts';
import { type Reduction, TcpTally } from './tcp-tally.ts';

const DATA_GROUP = 1;

/**
 * The sending end of a flow's connections, one at a time. An application calls `open` and `write`, and passes on the
 * receiver's packets. For each connection, a `Recovery` picks the segments and a `CongestionControl` says how many.
 */
export class TcpSender implements Connection {
  /** The oldest segment not yet acknowledged, which is the SYN until the handshake is done. */
  unacknowledged = 0;
  firstUnsent = 0;
  readonly timer: RetransmissionTimer;
  readonly tally: TcpTally;

  private buffer: SendBuffer;
  /** Undefined until the handshake is done. */
  private recovery: Recovery | undefined = undefined;
  private openedAt: Time = LONG_AGO;
  private lostSyn = false;
  private owesSyn = false;
  /** When the last of what was written was acknowledged. */
  private idleSince: Time = LONG_AGO;
  /** The next segment tells the receiver to stop its echo. */
  private owesWindowReduced = false;
  private readonly gate: SendGate | undefined;
  private readonly newControl: () => CongestionControl;
  private readonly header = new SegmentHeader();

  /** `onDrained` is called whenever all that was written has been acknowledged. */
  constructor(
    readonly host: SenderHost & GatedHost,
    readonly settings: TcpSettings,
    private readonly onDrained: () => void = () => {},
  ) {
    this.timer = new RetransmissionTimer(host, settings, () => this.onTimer());
    this.tally = new TcpTally(host);
    this.buffer = new SendBuffer(0, settings.packetSize - TCP_HEADER_BYTES);
    this.gate = settings.smallQueues ? host.sendGate?.(() => this.onRoom()) : undefined;
    this.newControl = controlsFor(this);
    if (settings.ecn) this.header.ecn = settings.variant === 'dctcp' ? Ecn.l4s : Ecn.capable;
  }

  /** The segment after the last that was written. */
  get end(): number {
    return this.buffer.end;
  }

  get hasDataWaiting(): boolean {
    return this.firstUnsent < this.buffer.end;
  }

  get smoothedRoundTrip(): Time {
    return this.timer.smoothedRoundTrip;
  }

  /** Begins a connection: the first, or another once the last has drained. */
  open(): void {
    this.recovery = undefined;
    this.lostSyn = this.owesWindowReduced = false;
    this.buffer = new SendBuffer(++this.firstUnsent, this.settings.packetSize - TCP_HEADER_BYTES);
    this.timer.forgetPath();
    this.sendSyn();
  }

  /** At any time after `open`. `bytes` is at least 1, and Infinity for a transfer without an end. */
  write(bytes: number): void {
    const wasIdle = this.unacknowledged === this.buffer.end;
    this.buffer.write(bytes, this.unacknowledged);
    if (wasIdle) this.recovery?.control.resume(this.host.now - this.idleSince, this.timer.timeout);
    this.recovery?.onWrite(wasIdle);
  }

  onControl(packet: Packet): void {
    const { recovery, unacknowledged } = this;
    if (packet.flags & TcpFlag.syn) {
      if (recovery === undefined && packet.tag === unacknowledged + 1) this.onSynAck(packet);
      return;
    }
    // What is left of an earlier connection, or of data that was sent twice.
    if (recovery === undefined || packet.tag < unacknowledged || unacknowledged === this.buffer.end) return;
    recovery.onAck(packet);
    if (this.unacknowledged < this.buffer.end) return;
    this.idleSince = this.host.now;
    this.onDrained();
  }

  figures(): Figures {
    return this.tally.figures();
  }

  /** For a `Recovery`, just before each `transmit`. After false, it waits for its `onRoom`. */
  hasRoom(): boolean {
    return this.gate === undefined || this.gate.admits(this.settings.packetSize);
  }

  /** For a `Recovery`: sends `firstUnsent`, or an earlier segment again. */
  transmit(segment: number): void {
    const { header } = this;
    const again = segment < this.firstUnsent;
    if (!again) this.firstUnsent = segment + 1;
    const write = this.buffer.writeOf(segment);
    const isLast = segment === write.lastSegment;
    header.tag = segment;
    header.stamp = write.shortfall;
    header.flags = TcpFlag.ack | (isLast ? TcpFlag.push : 0) | (this.owesWindowReduced ? TcpFlag.windowReduced : 0);
    this.owesWindowReduced = false;
    this.tally.addSegment(again);
    this.host.sendData(DATA_GROUP, this.settings.packetSize - (isLast ? write.lacks : 0), header);
  }

  /** For a `Recovery`, once it has cut the window. */
  noteReduction(cause: Reduction, window: number): void {
    this.owesWindowReduced = this.settings.ecn;
    this.tally.addReduction(cause, window);
  }

  private sendSyn(): void {
    const { ecn, sack } = this.settings;
    const flags = TcpFlag.syn | (ecn ? TcpFlag.ecnEcho | TcpFlag.windowReduced : 0);
    this.owesSyn = !this.hasRoom();
    if (this.owesSyn) return;
    if (!this.lostSyn) this.openedAt = this.host.now;
    this.timer.restart();
    this.host.sendToReceiver(synBytes(sack), { tag: this.unacknowledged, flags });
  }

  private onSynAck({ stamp }: Packet): void {
    const { host, settings, lostSyn } = this;
    this.unacknowledged++;
    this.idleSince = host.now;
    // Without an echoed time, the answer to a repeated SYN could be to either (Karn's rule).
    if (settings.sack || !lostSyn) {
      const roundTrip = host.now - (settings.sack ? stamp : this.openedAt);
      this.timer.addSample(roundTrip);
      this.timer.endBackoff();
      this.tally.addSample(roundTrip, lostSyn ? 1 : settings.initialWindow);
    }
    const control = this.newControl();
    // RFC 5681, section 3.1.
    if (lostSyn) control.window = 1;
    this.recovery = settings.sack ? new SackRecovery(this, control) : new DuplicateAckRecovery(this, control, lostSyn);
    this.recovery.onWrite(true);
  }

  private onRoom(): void {
    if (this.recovery !== undefined) this.recovery.onRoom();
    else if (this.owesSyn) this.sendSyn();
  }

  private onTimer(): void {
    if (this.recovery === undefined) {
      if (this.owesSyn) return;
      this.lostSyn = true;
      this.timer.backOff();
      this.noteReduction('timeout', 1);
      this.sendSyn();
    } else if (this.unacknowledged < this.buffer.end) this.recovery.onTimer();
  }
}
