import type { Host, SendGate } from '../../core/host.ts';
import type { TransportPacket } from '../../core/packet.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import type { Value } from '../../core/value.ts';
import type { CongestionControl, SenderState } from './congestion/congestion-control.ts';
import { controlsFor } from './congestion/variants.ts';
import type { Path } from './path.ts';
import { DuplicateAckRecovery } from './recovery/duplicate-ack-recovery.ts';
import type { Recovery, RecoveringSender } from './recovery/recovery.ts';
import { SackRecovery } from './recovery/sack-recovery.ts';
import { RetransmissionTimer } from './retransmission-timer.ts';
import { SendBuffer } from './send-buffer.ts';
import type { TcpSettings } from './settings.ts';
import { TCP_HEADER_BYTES, TcpFlag } from './tcp-segment.ts';
import type { Reduction, TcpTally } from './tcp-tally.ts';

export interface SenderOwner {
  readonly key: number;
  readonly path: Path;
  readonly settings: TcpSettings;
  bytesSent: number;
  sendSyn(segment: number): void;
  sendSegment(size: number, flags: number, segment: number, shortfall: number, message: Value | undefined): void;
  /** All that was written has been acknowledged. */
  onDrained(): void;
}

/** The sending half of a connection's end. A `Recovery` picks the segments, and a `CongestionControl` says how many. */
export class TcpSender implements SenderState, RecoveringSender {
  /** The oldest segment not yet acknowledged, which is the SYN until the handshake is done. */
  unacknowledged = 0;
  firstUnsent = 0;
  /** The segment after the last that was written. */
  end = 0;
  readonly host: Host;
  readonly settings: TcpSettings;
  readonly timer: RetransmissionTimer;

  private buffer: SendBuffer;
  /** Undefined until the handshake is done. */
  private recovery: Recovery | undefined = undefined;
  private openedAt: Time = LONG_AGO;
  private lostSyn = false;
  private owesSyn = false;
  private finSegment = -1;
  private isStopped = false;
  /** When the last of what was written was acknowledged. */
  private idleSince: Time = LONG_AGO;
  /** The next segment tells the receiver to stop its echo. */
  private owesWindowReduced = false;
  private readonly gate: SendGate | undefined;
  private readonly newControl: () => CongestionControl;

  constructor(
    private readonly connection: SenderOwner,
    readonly tally: TcpTally | undefined,
  ) {
    const { host } = connection.path;
    const { settings, key } = connection;
    this.host = host;
    this.settings = settings;
    this.timer = new RetransmissionTimer(host, settings, () => this.onTimer());
    this.buffer = new SendBuffer(0, settings.packetSize - TCP_HEADER_BYTES);
    this.gate = settings.smallQueues ? host.sendGate?.(() => this.onRoom()) : undefined;
    this.newControl = controlsFor(this, key < 2 ? '' : `connection ${key}`);
  }

  get hasDataWaiting(): boolean {
    return this.firstUnsent < this.end;
  }

  get hasWritten(): boolean {
    return !this.buffer.isUnused;
  }

  get isDrained(): boolean {
    return this.unacknowledged === this.end;
  }

  get lacksOnlyFin(): boolean {
    return this.unacknowledged === this.finSegment;
  }

  get smoothedRoundTrip(): Time {
    return this.timer.smoothedRoundTrip;
  }

  /** Sends a SYN: the first, or another once all before it has drained. */
  open(): void {
    this.reset();
    this.sendSyn();
  }

  /** For an end that has answered a SYN. It has no `roundTrip` until the handshake is done, and repeats its answer. */
  follow(roundTrip: Time | undefined): void {
    this.reset();
    if (roundTrip === undefined) this.timer.restart();
    else this.start(roundTrip);
  }

  /** Whether it answers the SYN that is outstanding. */
  onSynAck({ tag, stamp }: TransportPacket): boolean {
    if (tag !== this.unacknowledged + 1) return false;
    const { now } = this.host;
    // Without an echoed time, the answer to a repeated SYN could be to either (Karn's rule).
    this.start(this.settings.sack ? now - stamp : this.lostSyn ? undefined : now - this.openedAt);
    return true;
  }

  /** The handshake is done. */
  start(roundTrip: Time | undefined): void {
    const { settings, lostSyn } = this;
    this.unacknowledged++;
    this.idleSince = this.host.now;
    if (roundTrip !== undefined) {
      this.timer.addSample(roundTrip);
      this.timer.endBackoff();
      this.tally?.addSample(roundTrip, lostSyn ? 1 : settings.initialWindow);
    }
    const control = this.newControl();
    // RFC 5681, section 3.1.
    if (lostSyn) control.window = 1;
    this.recovery = settings.sack ? new SackRecovery(this, control) : new DuplicateAckRecovery(this, control, lostSyn);
    this.recovery.onWrite(true);
  }

  write(bytes: number, message: Value | undefined): void {
    if (message !== undefined || !this.hasDataWaiting || this.end === Infinity) return this.add(bytes, message);
    this.buffer.extend(bytes);
    this.end = this.buffer.end;
  }

  /** A FIN takes the place of one byte. */
  finish(): void {
    this.finSegment = this.end;
    this.add(1, undefined);
  }

  /** For good. */
  stop(): void {
    this.isStopped = true;
    this.recovery?.stop?.();
  }

  onAck(packet: TransportPacket): void {
    const { recovery, unacknowledged } = this;
    if (recovery === undefined) return;
    // One that was overtaken, or is left of an earlier connection, or of data that was sent twice.
    if (packet.tag < unacknowledged || unacknowledged === this.end) return recovery.onLateAck?.(packet);
    recovery.onAck(packet);
    if (this.unacknowledged < this.end) return;
    this.idleSince = this.host.now;
    this.connection.onDrained();
  }

  hasRoom(): boolean {
    const { gate, recovery, settings } = this;
    if (gate === undefined) return true;
    return gate.admits(settings.packetSize, recovery !== undefined && recovery.control.pacingRate < Infinity);
  }

  transmit(segment: number): void {
    const again = segment < this.firstUnsent;
    const write = this.buffer.writeOf(segment);
    let size = this.settings.packetSize;
    let flags: number = this.owesWindowReduced ? TcpFlag.ack | TcpFlag.windowReduced : TcpFlag.ack;
    if (segment === write.lastSegment) {
      size -= write.lacks;
      flags |= TcpFlag.push;
    }
    if (!again) {
      this.firstUnsent = segment + 1;
      this.connection.bytesSent += size - TCP_HEADER_BYTES;
    }
    if (segment === this.finSegment) {
      size = TCP_HEADER_BYTES;
      flags |= TcpFlag.fin;
    }
    this.owesWindowReduced = false;
    this.tally?.addSegment(again);
    const message = segment === write.firstSegment ? write.message : undefined;
    this.connection.sendSegment(size, flags, segment, write.shortfall, message);
  }

  noteReduction(cause: Reduction, window: number): void {
    this.owesWindowReduced = this.settings.ecn;
    this.tally?.addReduction(cause, window);
  }

  private reset(): void {
    this.recovery = undefined;
    this.lostSyn = this.owesWindowReduced = false;
    this.buffer = new SendBuffer(++this.firstUnsent, this.settings.packetSize - TCP_HEADER_BYTES);
    this.end = this.buffer.end;
    this.timer.forgetPath();
  }

  private add(bytes: number, message: Value | undefined): void {
    const wasIdle = this.isDrained;
    this.buffer.write(bytes, message, this.unacknowledged);
    this.end = this.buffer.end;
    if (wasIdle) this.recovery?.control.resume(this.host.now - this.idleSince, this.timer.timeout);
    this.recovery?.onWrite(wasIdle);
  }

  private sendSyn(): void {
    this.owesSyn = !this.hasRoom();
    if (this.owesSyn) return;
    if (!this.lostSyn) this.openedAt = this.host.now;
    this.timer.restart();
    this.connection.sendSyn(this.unacknowledged);
  }

  private onRoom(): void {
    if (this.isStopped) return;
    if (this.recovery !== undefined) this.recovery.onRoom();
    else if (this.owesSyn) this.sendSyn();
  }

  private onTimer(): void {
    if (this.isStopped) return;
    if (this.recovery === undefined) {
      if (this.owesSyn) return;
      this.lostSyn = true;
      this.timer.backOff();
      this.noteReduction('timeout', 1);
      this.sendSyn();
    } else if (!this.isDrained) this.recovery.onTimer();
  }
}
