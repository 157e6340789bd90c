import type { RunningMachine } from '../../../core/host.ts';
import { LONG_AGO, MILLISECOND, SECOND, type Time, toSeconds } from '../../../core/time.ts';
import type { BbrEventType, bbrMachine, BbrMode } from './bbr-machine.ts';
import { PathModel } from './bbr-path-model.ts';
import { PolicerWatch } from './bbr-policer-watch.ts';
import { type Acknowledgement, CongestionControl, type SenderState, Phase } from './congestion-control.ts';

// BBR version 1: draft-cardwell-iccrg-bbr-congestion-control-00, by section. Where Linux has moved on, this follows it.

/** 4.2.3.3. */
const LEAST_WINDOW = 4;
/** 4.3.4.1. */
const CRUISING_PHASES = 6;
/** 4.3.5. */
const PROBE_RTT_TIME: Time = 200 * MILLISECOND;
/** 4.2.2: a millisecond's worth, but two segments from 1.2 Mb/s up, and at most 64 KiB. */
const QUANTUM = { time: MILLISECOND, pairsFrom: 1.2e6, mostBytes: 65_536 };
/** Linux paces 1% below the estimate, so that a queue drains. */
const PACING_MARGIN = 0.99;
/** A loss of over a fifth wears the estimate down without end, and it can rise again only as fast as ACKs come. */
const LEAST_PACING_RATE = 1 / SECOND;

/** BBR: paces at the bandwidth that it measures, and keeps about two bandwidth-delay products in flight at most. */
export class Bbr extends CongestionControl {
  override readonly backsOff = false;
  override readonly usesRates = true;
  private readonly model: PathModel;
  private readonly policer = new PolicerWatch();
  private readonly segmentBits: number;

  // As the machine last said.
  private mode: BbrMode = 'startup';
  private pacingGain = 1;
  private windowGain = 1;

  private phaseBeganAt: Time = LONG_AGO;
  private cruisesLeft = 0;
  /** Infinity until the pipe has emptied. */
  private probeRttEndsAt: Time = Infinity;
  private probeRttSawRound = false;
  /** Samples from before this many were delivered show the small window of `probeRtt`. */
  private heldBackUntil = -1;
  private resumedFromIdle = false;

  /** From before a recovery or `probeRtt`. */
  private savedWindow = 0;
  private lastPhase: Phase = Phase.open;
  /** In the first round of a fast recovery, it sends one segment for each that is delivered. */
  private conserving = false;

  constructor(
    sender: SenderState,
    private readonly machine: RunningMachine<typeof bbrMachine>,
  ) {
    super(sender);
    this.model = new PathModel(sender.smoothedRoundTrip, sender.host.now);
    this.segmentBits = 8 * sender.settings.packetSize;
    if (machine.snapshot.value === 'startup') this.readMachine();
    else this.tell('NEW_CONNECTION');
    // 4.2.1. As in Linux, the first window is not paced.
    this.pacingRate = (PACING_MARGIN * this.pacingGain * this.window) / sender.smoothedRoundTrip;
    this.quantum = this.window;
  }

  private get bandwidth(): number {
    return this.policer.rate || this.model.maxBandwidth;
  }

  override onAck(ack: Acknowledgement): void {
    const { model, policer } = this;
    const { host } = this.sender;
    const { now } = host;
    const limited = ack.applicationLimited || ack.priorDelivered <= this.heldBackUntil;
    model.update(ack, now, limited, this.window);
    if (policer.rate === 0) policer.watch(ack, now, model.roundBegan, limited);
    if (model.roundBegan) {
      this.conserving = false;
      host.plot('bandwidth', this.bandwidth * this.segmentBits * SECOND);
    }

    this.watchForNextMode(ack, now);
    if (model.minRoundTripExpired && !this.resumedFromIdle && this.mode !== 'probeRtt') this.beginProbeRtt();
    if (this.mode === 'probeRtt') this.probeRtt(ack, now);
    this.resumedFromIdle = false;

    this.pace(this.pacingGain);
    this.setWindow(ack);
  }

  /** 4.2.3.4: a loss is no sign of the bandwidth, so the window comes back when the recovery is over. */
  override reduce(): void {
    this.saveWindow();
  }

  override collapse(): void {
    super.collapse();
    this.lastPhase = Phase.afterTimeout;
    this.conserving = false;
    this.model.forgetGrowth();
  }

  /** 4.3.4.4: the window stays, since pacing prevents a burst. */
  override resume(): void {
    this.resumedFromIdle = true;
    if (this.mode === 'probing' || this.mode === 'yielding') this.pace(1);
    else if (this.mode === 'probeRtt' && this.sender.host.now > this.probeRttEndsAt) this.endProbeRtt();
  }

  private watchForNextMode(ack: Acknowledgement, now: Time): void {
    const { model, policer } = this;
    const phaseIsFull = now - this.phaseBeganAt > model.minRoundTrip;
    switch (this.mode) {
      case 'startup':
        if (model.hasFilledPipe) this.tell('PIPE_FULL');
        return;
      case 'drain':
        if (ack.inFlight <= this.inFlightFor(1)) this.beginCycle('DRAINED');
        return;
      case 'cruising':
        if (policer.rate > 0) return this.tell('POLICER_FOUND');
        if (phaseIsFull) {
          this.phaseBeganAt = now;
          this.cruisesLeft--;
        }
        if (this.cruisesLeft <= 0) this.tell('PHASE_OVER');
        return;
      case 'probing':
        if (phaseIsFull && (ack.lost > 0 || ack.inFlightBefore + this.quantum >= this.inFlightFor(this.pacingGain))) {
          this.tell('PHASE_OVER');
        }
        return;
      case 'yielding':
        this.cruisesLeft = CRUISING_PHASES;
        if (phaseIsFull || ack.inFlightBefore <= this.inFlightFor(1)) this.tell('PHASE_OVER');
        return;
      case 'policed':
        if (model.roundBegan) policer.countPolicedRound();
        if (policer.rate === 0) this.beginCycle('POLICER_EXPIRED');
    }
  }

  /** 4.3.4.2: at any phase but the one that yields. */
  private beginCycle(event: BbrEventType): void {
    this.cruisesLeft = Math.floor(this.sender.host.random.between(0, CRUISING_PHASES + 1));
    this.tell(event);
  }

  private beginProbeRtt(): void {
    this.saveWindow();
    this.probeRttEndsAt = Infinity;
    this.tell('MIN_RTT_EXPIRED');
  }

  private probeRtt(ack: Acknowledgement, now: Time): void {
    this.heldBackUntil = ack.totalDelivered + ack.inFlight;
    if (this.probeRttEndsAt < Infinity) {
      this.probeRttSawRound ||= this.model.roundBegan;
      if (this.probeRttSawRound && now > this.probeRttEndsAt) this.endProbeRtt();
    } else if (ack.inFlight <= LEAST_WINDOW) {
      this.probeRttEndsAt = now + PROBE_RTT_TIME;
      this.probeRttSawRound = false;
      this.model.restartRound(ack);
    }
  }

  private endProbeRtt(): void {
    this.model.minRoundTripAt = this.sender.host.now;
    this.window = Math.max(this.window, this.savedWindow);
    this.beginCycle('MIN_RTT_PROBED');
  }

  private tell(type: BbrEventType): void {
    const { hasFilledPipe, minRoundTrip } = this.model;
    const bandwidth = this.bandwidth * this.segmentBits * SECOND;
    this.machine.send({ type, hasFilledPipe, bandwidth, minRoundTrip: toSeconds(minRoundTrip) });
    this.readMachine();
  }

  private readMachine(): void {
    const { value, context } = this.machine.snapshot;
    this.mode = typeof value === 'string' ? value : value.probeBw;
    this.pacingGain = context.pacingGain;
    this.windowGain = context.windowGain;
    this.phaseBeganAt = this.sender.host.now;
  }

  /** 4.2.1 and 4.2.2. */
  private pace(gain: number): void {
    const rate = Math.max(PACING_MARGIN * gain * this.bandwidth, LEAST_PACING_RATE);
    if (this.model.hasFilledPipe || rate > this.pacingRate) this.pacingRate = rate;
    const least = this.pacingRate * this.segmentBits * SECOND < QUANTUM.pairsFrom ? 1 : 2;
    const most = (8 * QUANTUM.mostBytes) / this.segmentBits;
    this.quantum = Math.floor(Math.min(Math.max(this.pacingRate * QUANTUM.time, least), most));
  }

  /** 4.2.3.2. Linux makes it even for the sake of delayed ACKs, and adds two so that a small window can probe. */
  private inFlightFor(gain: number, extra = 0): number {
    const segments = Math.ceil(gain * this.bandwidth * this.model.minRoundTrip) + extra + 3 * this.quantum;
    return 2 * Math.ceil(segments / 2) + (this.mode === 'probing' ? 2 : 0);
  }

  private saveWindow(): void {
    const isCut = this.lastPhase !== Phase.open || this.mode === 'probeRtt';
    this.savedWindow = isCut ? Math.max(this.savedWindow, this.window) : this.window;
  }

  /** 4.2.3.4 to 4.2.3.6. */
  private setWindow(ack: Acknowledgement): void {
    const { delivered, inFlight, phase } = ack;
    const { model } = this;
    let window = Math.max(this.window - ack.lost, 1);
    if (phase === Phase.fastRecovery && this.lastPhase !== Phase.fastRecovery) {
      this.conserving = true;
      model.restartRound(ack);
      window = inFlight + delivered;
    } else if (phase === Phase.open && this.lastPhase !== Phase.open) {
      this.conserving = false;
      window = Math.max(window, this.savedWindow);
    }
    this.lastPhase = phase;

    if (this.conserving) window = Math.max(window, inFlight + delivered);
    else {
      const target = this.inFlightFor(this.windowGain, model.bunchAllowance);
      if (model.hasFilledPipe) window = Math.min(window + delivered, target);
      else if (window < target || ack.totalDelivered < this.sender.settings.initialWindow) window += delivered;
      window = Math.max(window, LEAST_WINDOW);
    }
    this.window = Math.min(window, this.mode === 'probeRtt' ? LEAST_WINDOW : Infinity, this.limit);
  }
}
