import type { TransportPacket } from '../../../core/packet.ts';
import { LONG_AGO, MILLISECOND, type Time } from '../../../core/time.ts';
import { ACK_IN_HAND, type CongestionControl, LEAST_THRESHOLD, Phase } from '../congestion/congestion-control.ts';
import { ACK_DELAY } from '../settings.ts';
import { BlockCell, blocksEnd, duplicateIn, type Edges, FIRST_BLOCK, TcpFlag } from '../tcp-segment.ts';
import { Pacer } from './pacer.ts';
import { ProportionalReduction } from './proportional-reduction.ts';
import { Rack } from './rack.ts';
import { RateSampler, SampleCell } from './rate-sampler.ts';
import { RecoveryEpisode } from './recovery-episode.ts';
import type { RecoveringSender, Recovery } from './recovery.ts';
import { Reordering } from './reordering.ts';
import { NONE, Scoreboard } from './scoreboard.ts';
import { WindowUse } from './window-use.ts';

/** What Linux adds to the two round trips before a probe. */
const PROBE_MARGIN: Time = 2 * MILLISECOND;

/** RFC 8985, section 7. */
interface TailProbe {
  readonly segment: number;
  readonly sentAt: Time;
  readonly isRepeat: boolean;
}

/** A timeout that no ACK has yet confirmed. */
interface Timeout {
  readonly at: Time;
  undo(): void;
}

/** Recovery with SACK (RFC 6675), in which RACK and a tail probe find the losses (RFC 8985). */
export class SackRecovery implements Recovery {
  private phase: Phase = Phase.open;
  /** `firstUnsent` when the phase began. */
  private recoveryPoint = 0;
  /** While it lasts, it sets `allowedInFlight`, which then stands in for the window. */
  private reduction: ProportionalReduction | undefined = undefined;
  private allowedInFlight = 0;
  private timeoutAt: Time = Infinity;
  private timeout: Timeout | undefined = undefined;
  /** The latest fast recovery, for as long as it could be undone. */
  private episode: RecoveryEpisode | undefined = undefined;
  private probe: TailProbe | undefined = undefined;
  private owesProbe = false;
  private talliedAt: Time = LONG_AGO;

  /** Segments found lost since the control last heard. */
  private newlyLost = 0;

  private readonly board: Scoreboard;
  private readonly rack: Rack;
  private readonly reordering = new Reordering();
  private readonly use = new WindowUse();
  private readonly sampler: RateSampler | undefined = undefined;
  private readonly pacer: Pacer | undefined = undefined;

  constructor(
    private readonly sender: RecoveringSender,
    readonly control: CongestionControl,
  ) {
    this.board = new Scoreboard(sender.firstUnsent, control.usesRates ? SampleCell.count : 0);
    this.rack = new Rack(this.board, this.reordering, sender.smoothedRoundTrip);
    if (!control.usesRates) return;
    this.sampler = new RateSampler(this.board);
    this.pacer = new Pacer(sender.host, control, () => this.send());
  }

  onWrite(): void {
    this.send();
  }

  onRoom(): void {
    if (this.owesProbe) this.onTimer();
    if (!this.owesProbe) this.send();
  }

  onAck({ tag: expected, stamp, flags, options: edges }: TransportPacket): void {
    const { sender, board, control, reordering } = this;
    const { highestDelivered } = board;
    const ack = ACK_IN_HAND;
    const { now } = sender.host;
    // RFC 3522: what was sent before the timeout is still arriving.
    if (this.timeout !== undefined && stamp < this.timeout.at) this.timeout.undo();
    this.timeout = undefined;
    this.owesProbe = false;

    const advances = expected > sender.unacknowledged;
    board.beginAck(stamp);
    this.readAck(expected, edges);
    ack.echo = (flags & TcpFlag.ecnEcho) !== 0;
    this.timeRoundTrip(stamp, now);
    if (board.newestDelivered !== NONE) this.rack.noteDelivered(board.newestDelivered, now);
    if (ack.delivered > 0) this.sampler?.sample(ack, now);

    const wasOvertaken = reordering.wasOvertaken(stamp);
    if (wasOvertaken && ack.delivered > 0) reordering.note(highestDelivered + 1 - board.lowestDelivered);
    if (ack.echo) this.episode = undefined;
    if (wasOvertaken || reordering.wasSeen) this.readDuplicate(expected, edges);
    const wasEarly = advances && this.phase === Phase.fastRecovery && this.episode?.precedesRepeats(stamp) === true;
    const isInDoubt = reordering.wasSeen && this.reviewEpisode(wasEarly);

    if (this.phase !== Phase.open && expected >= this.recoveryPoint) {
      if (this.phase === Phase.fastRecovery) reordering.noteRecovery();
      this.enter(Phase.open);
    }
    if (this.probe !== undefined && expected > this.probe.segment) this.judgeProbe(this.probe, stamp, edges);
    const { losses } = board;
    if (!isInDoubt) this.findLosses(now);
    if (ack.echo && control.backsOff && this.phase === Phase.open && expected > this.recoveryPoint) {
      this.reduce('ecn', Phase.afterMark);
    }

    if (ack.delivered > 0) this.informControl(advances || reordering.isDeep);
    this.timeoutAt = now + sender.timer.timeout;
    this.followReduction(ack.delivered, advances && board.losses === losses);
    if (!this.send()) this.armTimer();
  }

  onLateAck({ tag: expected, stamp, options: edges }: TransportPacket): void {
    if (!this.reordering.wasOvertaken(stamp) && !this.reordering.wasSeen) return;
    this.readDuplicate(expected, edges);
    if (this.episode?.wasNeedless) this.undoEpisode();
  }

  stop(): void {
    this.pacer?.stop();
  }

  onTimer(): void {
    const { host, unacknowledged, firstUnsent } = this.sender;
    this.owesProbe = false;
    // All that is left is waiting for the pacer or the host's link.
    if (unacknowledged === firstUnsent) return;
    if (this.rack.dueAt <= host.now) {
      this.findLosses(host.now);
      this.followReduction(0, false);
      this.send();
    } else if (!this.mayProbe) this.onTimeout();
    else if (this.sender.hasRoom()) this.sendProbe();
    else return void (this.owesProbe = true);
    this.armTimer();
  }

  private readAck(expected: number, edges: Edges | undefined): void {
    const { board } = this;
    ACK_IN_HAND.inFlightBefore = board.inFlight;
    board.acknowledgeUpTo(expected);
    this.sender.unacknowledged = expected;
    const end = blocksEnd(edges);
    for (let block = FIRST_BLOCK; edges !== undefined && block < end; block += BlockCell.width) {
      board.acknowledgeBlock(edges[block + BlockCell.from], edges[block + BlockCell.to]);
    }
    ACK_IN_HAND.delivered = board.delivered;
  }

  /** On a path that reorders. */
  private readDuplicate(expected: number, edges: Edges | undefined): void {
    const segment = duplicateIn(expected, edges);
    if (segment === undefined || segment === this.probe?.segment) return;
    this.episode?.noteDuplicate(segment);
    this.reordering.noteDuplicate(this.sender.unacknowledged, this.sender.firstUnsent);
  }

  /**
   * Undoes a recovery that only reordering caused, by Linux's rules. It says true for one that looks so but has repeats in
   * flight, which then waits for them and calls nothing more lost.
   */
  private reviewEpisode(wasEarly: boolean): boolean {
    const { episode, board } = this;
    if (episode === undefined) return false;
    const isPartial = this.sender.unacknowledged < this.recoveryPoint;
    if (wasEarly && isPartial) {
      if (board.repeatsInFlight > 0) return true;
      board.restoreLost();
    }
    if (wasEarly || episode.wasNeedless) this.undoEpisode();
    return false;
  }

  private undoEpisode(): void {
    this.episode?.undoCut();
    this.episode = undefined;
    if (this.phase === Phase.fastRecovery) this.enter(Phase.open);
  }

  private timeRoundTrip(echoedTime: Time, now: Time): void {
    const { timer, tally } = this.sender;
    const roundTrip = (ACK_IN_HAND.roundTrip = now - echoedTime);
    timer.addSample(roundTrip);
    timer.endBackoff();
    if (echoedTime < this.talliedAt) return;
    this.talliedAt = now;
    tally?.addSample(roundTrip, this.control.window);
  }

  private informControl(advances: boolean): void {
    const { board, phase } = this;
    const ack = ACK_IN_HAND;
    ack.lost = this.newlyLost;
    ack.phase = phase;
    ack.inFlight = board.inFlight;
    ack.totalLost = board.losses;
    ack.usesWindow = this.use.allowsGrowth(this.control);
    ack.mayGrow = advances && !ack.echo && phase !== Phase.fastRecovery && ack.usesWindow;
    this.control.onAck(ack);
    this.newlyLost = 0;
  }

  private findLosses(now: Time): void {
    const { board, phase } = this;
    const isRecovering = phase >= Phase.fastRecovery;
    const before = board.losses;
    this.rack.markLosses(now, isRecovering, this.sender.smoothedRoundTrip);
    this.newlyLost += board.losses - before;
    if (isRecovering || board.firstLost === NONE) return;
    if (phase !== Phase.afterMark) return this.reduce('loss', Phase.fastRecovery);
    if (this.control.reduceAfterMark()) this.sender.noteReduction('loss', this.control.window);
    this.enter(Phase.fastRecovery);
  }

  private reduce(cause: 'loss' | 'ecn', phase: Phase): void {
    const { control, sender } = this;
    const before = Math.max(1, Math.floor(control.window));
    const isTahoe = sender.settings.variant === 'tahoe';
    this.episode = phase === Phase.fastRecovery && !isTahoe ? new RecoveryEpisode(control) : undefined;
    control.reduce(cause);
    if (cause === 'loss' && isTahoe) {
      control.collapse();
      this.enter(Phase.afterTimeout);
    } else {
      control.window = Math.max(control.window, LEAST_THRESHOLD);
      this.enter(phase);
      if (control.backsOff && phase !== Phase.open) this.reduction = new ProportionalReduction(before);
    }
    sender.noteReduction(cause, control.window);
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    if (phase !== Phase.open) this.recoveryPoint = this.sender.firstUnsent;
    if (phase >= Phase.fastRecovery) this.probe = undefined;
    if (phase === Phase.open || phase === Phase.afterTimeout) this.reduction = undefined;
  }

  private followReduction(delivered: number, isSafe: boolean): void {
    if (this.reduction === undefined) return;
    const target = Math.floor(this.control.window);
    this.allowedInFlight = this.reduction.allowedInFlight(target, this.board.inFlight, delivered, isSafe);
  }

  private onTimeout(): void {
    const { sender, control, board, phase, recoveryPoint, reduction } = this;
    if (this.timeout === undefined && phase !== Phase.afterTimeout) {
      const restoreControl = control.checkpoint();
      const undo = (): void => {
        restoreControl();
        board.restoreLost();
        Object.assign(this, { phase, recoveryPoint, reduction });
      };
      this.timeout = { at: sender.host.now, undo };
    }
    // In any other phase the threshold has been set for this congestion (RFC 5681, section 3.1).
    if (phase === Phase.open) control.reduce('loss');
    else if (phase === Phase.afterMark) control.reduceAfterMark();
    this.episode = undefined;
    control.collapse();
    this.rack.markAllLost();
    this.enter(Phase.afterTimeout);
    sender.noteReduction('timeout', control.window);
    sender.timer.backOff();
    this.timeoutAt = sender.host.now + sender.timer.timeout;
    this.pacer?.release();
    this.send();
  }

  /** RFC 8985, section 7.2. */
  private get mayProbe(): boolean {
    return this.probe === undefined && this.phase < Phase.fastRecovery && this.board.sacked === 0;
  }

  private sendProbe(): void {
    const { host, firstUnsent, timer } = this.sender;
    const isRepeat = !this.maySendNew;
    this.probe = { segment: isRepeat ? firstUnsent - 1 : firstUnsent, sentAt: host.now, isRepeat };
    this.transmit(this.probe.segment);
    this.timeoutAt = host.now + timer.timeout;
  }

  /** RFC 8985, section 7.4.2: a repeat that drew this ACK, and is not called a duplicate, has repaired a loss. */
  private judgeProbe({ segment, sentAt, isRepeat }: TailProbe, echoedTime: Time, edges: Edges | undefined): void {
    this.probe = undefined;
    const wasDuplicate = duplicateIn(this.sender.unacknowledged, edges) === segment;
    if (!isRepeat || echoedTime < sentAt || wasDuplicate) return;
    if (this.phase === Phase.open && this.control.backsOff) this.reduce('loss', Phase.open);
  }

  /** One timer serves RACK, the probe and the timeout (RFC 8985, section 8). */
  private armTimer(): void {
    const { host, timer, settings } = this.sender;
    if (this.rack.dueAt < Infinity) return timer.fireAt(this.rack.dueAt);
    if (!this.mayProbe) return timer.fireAt(this.timeoutAt);
    const margin = settings.delayedAck && this.board.inFlight === 1 ? ACK_DELAY + PROBE_MARGIN : PROBE_MARGIN;
    timer.fireAt(Math.min(this.timeoutAt, host.now + Math.ceil(2 * timer.smoothedRoundTrip) + margin));
  }

  private get maySendNew(): boolean {
    const { hasDataWaiting, firstUnsent, unacknowledged } = this.sender;
    return hasDataWaiting && firstUnsent - unacknowledged < this.control.limit;
  }

  private get isWindowFull(): boolean {
    const allowed = this.reduction === undefined ? Math.floor(this.control.window) : this.allowedInFlight;
    return this.board.inFlight >= allowed;
  }

  /** What the windows let go next: the lowest lost segment, or else a new one (RFC 6675, section 4). */
  private nextSegment(): number {
    if (this.isWindowFull) return NONE;
    const lost = this.board.firstLost;
    if (lost !== NONE) return lost;
    if (this.maySendNew) return this.sender.firstUnsent;
    if (!this.sender.hasDataWaiting) this.sampler?.noteRanDry();
    return NONE;
  }

  /** Whether it sent anything, and so has set the timer. */
  private send(): boolean {
    const { sender, pacer } = this;
    const allowance = pacer === undefined ? Infinity : pacer.allowance;
    let sent = 0;
    let segment = this.nextSegment();
    for (; segment !== NONE && sent < allowance && sender.hasRoom(); segment = this.nextSegment()) {
      this.transmit(segment);
      sent++;
    }
    pacer?.noteBurst(sent, segment !== NONE && sent >= allowance);
    const { isWindowFull } = this;
    if (sent > 0 || isWindowFull) this.use.note(isWindowFull, sender.unacknowledged, sender.firstUnsent);
    if (sent > 0) this.armTimer();
    return sent > 0;
  }

  private transmit(segment: number): void {
    const { sender } = this;
    const { now } = sender.host;
    if (segment === sender.unacknowledged) this.timeoutAt = now + sender.timer.timeout;
    this.board.noteSent(segment, now);
    this.sampler?.noteSent(segment, now, sender.unacknowledged === sender.firstUnsent);
    if (this.reduction !== undefined) this.reduction.sent++;
    if (segment < sender.firstUnsent && this.phase === Phase.fastRecovery) {
      this.episode?.noteRepeat(segment, now);
      this.reordering.repeats++;
    }
    sender.transmit(segment);
  }
}
