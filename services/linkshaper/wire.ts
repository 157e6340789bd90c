import type { Inlet } from '../../core/actor.ts';
import { lossNotice } from '../../core/loss-notice.ts';
import type { LossCause } from '../../core/loss-tally.ts';
import { leastDelay, type LinkPhase, type LinkSpec, type LossSpec, type Network } from '../../core/network.ts';
import { PacketKind, REROUTED, type WirePacket } from '../../core/packet.ts';
import { type Random, RandomStream } from '../../core/random.ts';
import type { LinkRecord } from '../../core/records.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { capacityBetween } from '../../core/trace.ts';
import { Channel } from './channel.ts';
import { BIT_NANOSECONDS_PER_BYTE, type ExpressLanes } from './express-lanes.ts';
import { LinkMeter } from './link-meter.ts';
import { LossLedger } from './loss-ledger.ts';
import { TracePlayer } from './trace-player.ts';

type Chance = 'jitter' | 'reorder' | 'duplicate';

/** What takes the offers for one direction of a link. They come in the order in which the link's node made them. */
export interface Shaper {
  offer(now: Time, packet: WirePacket): void;
  record(time: Time): LinkRecord;
}

/**
 * One direction of a link but for its queue: serialisation, channel loss, then delay. It knows its changes beforehand,
 * so it settles the rest of a packet's fate at the packet's first bit. The parts that most links never use are made on
 * first use.
 */
export class Wire {
  readonly id: number;
  phase: LinkPhase;
  /** When the link next goes down, which loses all that is in its queue or on the wire. */
  outageAt: Time = LONG_AGO;
  /** Kept to fractions of a nanosecond, or fast links would drift from their rate. */
  busyUntil = LONG_AGO;
  private lastArrival: Time = LONG_AGO;
  readonly meter: LinkMeter;
  private ledger: LossLedger | undefined = undefined;
  private phaseIndex = 0;
  private lastSignalArrival: Time = LONG_AGO;
  private noticeDelay: Time | undefined = undefined;
  private inBurst = false;
  private channel: Channel | undefined = undefined;
  private streams: Partial<Record<Chance, Random>> | undefined = undefined;
  private tracePlayer: TracePlayer | undefined = undefined;

  constructor(
    private readonly network: Network,
    readonly spec: LinkSpec,
    private readonly inlet: Inlet,
    private readonly lanes: ExpressLanes,
  ) {
    this.id = spec.id;
    this.meter = new LinkMeter(network);
    this.phase = spec.phases[0];
    this.enterPhaseAt(0);
  }

  /** Takes note of any offer but a notice, and says whether it is one for the queue. */
  admit(now: Time, packet: WirePacket): boolean {
    this.lanes.hash(now, this.id, packet);
    if (now >= this.phase.end) this.enterPhaseAt(now);
    if (packet.isSignal) {
      this.relaySignal(now, packet);
      return false;
    }
    this.meter.offer(now);
    if (!this.phase.up) this.lose(now, packet, 'down');
    return this.phase.up;
  }

  record(time: Time): LinkRecord {
    this.collectLane();
    return this.meter.record(this.id, this.lanes.hashOf(this.id), time, (from, to) => ({
      // Until `busyUntil` the link sends without a break.
      bytes: capacityBetween(this.spec.phases, from, Math.max(from, Math.min(to, this.busyUntil))) / 8,
      waitingTime: this.waitingBooked(from, to),
    }));
  }

  channelLoses(loss: LossSpec, isRetry = false): boolean {
    return (this.channel ??= new Channel(this.randomStream('loss'))).loses(loss, isRetry);
  }

  /** The channel has lost a packet's last try. */
  giveUp(time: Time, packet: WirePacket): void {
    if (!this.inBurst) this.meter.beginBurst(time);
    this.inBurst = true;
    this.lose(time, packet, 'channel');
  }

  propagate(finish: Time, { delay, jitter, reorder, duplicate }: LinkPhase, packet: WirePacket): void {
    this.inBurst = false;
    const extra = jitter > 0 ? jitter * this.draw('jitter') : 0;
    // Neither jitter nor a delay that has shrunk lets a packet overtake.
    const inTurn = Math.max(Math.ceil(finish + extra) + delay, this.lastArrival);
    const isLate = reorder !== undefined && this.draw('reorder') < reorder.rate;
    const arrival = isLate ? inTurn + reorder.by : inTurn;
    if (arrival >= this.outageAt) return this.lose(this.outageAt, packet, 'down');
    this.lastArrival = inTurn;
    this.meter.deliver(arrival);
    if (isLate) this.meter.note(arrival, 'reordered');
    const { ledger } = this;
    const arriving = ledger === undefined || ledger.isEmpty ? packet : ledger.annotate(packet);
    if (duplicate > 0 && this.draw('duplicate') < duplicate) this.deliverTwice(arrival, arriving);
    else this.inlet.deliver(arrival, this.id, arriving);
  }

  lose(time: Time, packet: WirePacket, cause: LossCause): void {
    this.meter.lose(time, cause);
    if (packet.kind !== PacketKind.data) return;
    (this.ledger ??= new LossLedger()).noteLoss(packet, cause);
    const droppedAt = Math.floor(time);
    if (droppedAt < this.network.duration) this.relayNotice(droppedAt, lossNotice(packet, droppedAt, cause));
  }

  relayNotice(now: Time, notice: WirePacket): void {
    this.inlet.deliver(now + (this.noticeDelay ??= leastDelay(this.spec)), this.id, notice);
  }

  /** In order with the packets, and whether the link is up or not: it stands for news from the far end's own radio. */
  relayRoom(now: Time, answer: WirePacket): void {
    this.lastArrival = Math.max(now + this.phaseAt(now).delay, this.lastArrival);
    this.inlet.deliver(this.lastArrival, this.id, answer);
  }

  enterPhaseAt(now: Time): void {
    const { phases } = this.spec;
    while (now >= phases[this.phaseIndex].end) this.phaseIndex++;
    this.phase = phases[this.phaseIndex];
    if (this.outageAt < this.phase.start) this.outageAt = this.outageFrom(this.phaseIndex);
  }

  /** For a time that is not before the present phase. */
  phaseAt(time: Time): LinkPhase {
    let { phase } = this;
    for (let index = this.phaseIndex + 1; time >= phase.end; index++) phase = this.spec.phases[index];
    return phase;
  }

  /** A stream for each purpose, so that adding jitter does not move the losses. */
  randomStream(purpose: string): Random {
    const { seed, nodes } = this.network;
    return new RandomStream(seed, 'link', nodes[this.spec.from].name, nodes[this.spec.to].name, purpose);
  }

  /** The waiting in [from, to) that the meter has been told of beforehand. */
  protected waitingBooked(_from: Time, _to: Time): Time {
    return 0;
  }

  protected transmit(offeredAt: Time, start: Time, packet: WirePacket): void {
    if (start < this.outageAt) this.meter.begin(offeredAt, start);
    for (let retries = 0, ready = start; ; retries++) {
      const finish = this.serialise(ready, packet.size);
      if (finish >= this.outageAt) {
        this.busyUntil = this.outageAt;
        return this.lose(this.outageAt, packet, 'down');
      }
      this.busyUntil = ready = finish;
      this.meter.send(finish, packet.size);

      const phase = this.phaseAt(finish);
      if (phase.loss === undefined || !this.channelLoses(phase.loss)) return this.propagate(finish, phase, packet);
      if (retries >= phase.loss.retries) return this.giveUp(finish, packet);
      this.meter.retry(finish);
    }
  }

  /** Must come before all else that is done at a later time than the lane's opening. */
  protected collectLane(): void {
    const passed = this.lanes.collect(this.id);
    if (passed === undefined) return;
    this.meter.pass(passed.busyUntil, passed.packets, passed.bytes);
    this.busyUntil = passed.busyUntil;
    this.lastArrival = Math.ceil(passed.busyUntil) + this.phase.delay;
    this.inBurst = false;
  }

  /** Opens the lane for as long as a packet that finds the link idle has nothing to do but cross it. */
  protected setLane(now: Time, mayBypassQueue: boolean): void {
    const { phase, busyUntil } = this;
    const { loss, jitter, trace, reorder, duplicate, delay } = phase;
    const isCertain = loss === undefined && jitter === 0 && reorder === undefined && duplicate === 0;
    const plain = mayBypassQueue && isCertain && trace === undefined;
    if (!plain || this.ledger?.isEmpty === false || this.lastArrival > Math.ceil(Math.max(now, busyUntil)) + delay) {
      return this.lanes.close(this.id);
    }
    const lastDeparture = Math.min(this.outageAt, this.network.duration) - delay - 1;
    this.lanes.open(this.id, Math.min(phase.end, lastDeparture, this.meter.evenUntil(now)), busyUntil, phase);
  }

  private draw(purpose: Chance): number {
    return ((this.streams ??= {})[purpose] ??= this.randomStream(purpose)).next();
  }

  /** The copy comes right behind, and has taken none of this link's time. */
  private deliverTwice(arrival: Time, packet: WirePacket): void {
    const half = packet.copy();
    half.share /= 2;
    this.meter.note(arrival, 'duplicated');
    this.inlet.deliver(arrival, this.id, half);
    this.inlet.deliver(arrival, this.id, half);
  }

  /** A packet is sent whole at the rate that holds when its first bit goes. */
  private serialise(start: Time, size: number): Time {
    const { bandwidth, trace } = this.phaseAt(start);
    if (trace === undefined) return start + (size * BIT_NANOSECONDS_PER_BYTE) / bandwidth;
    if (this.tracePlayer?.trace !== trace) this.tracePlayer = new TracePlayer(trace);
    return this.tracePlayer.send(start, size);
  }

  /** A join or leave goes at the first moment from which the link stays up long enough to carry it. */
  private relaySignal(now: Time, signal: WirePacket): void {
    const { phases } = this.spec;
    // Both ends know that a route has moved. The copy that waits keeps its place behind the signals that wait already.
    const atOnce = now + this.phase.delay;
    if (signal.flags === REROUTED && atOnce >= this.outageAt) this.inlet.deliver(atOnce, this.id, signal);
    for (let index = this.phaseIndex; index < phases.length; index++) {
      const arrival = Math.max(now, phases[index].start) + phases[index].delay;
      if (arrival >= (index === this.phaseIndex ? this.outageAt : this.outageFrom(index))) continue;
      this.lastSignalArrival = Math.max(arrival, this.lastSignalArrival);
      return this.inlet.deliver(this.lastSignalArrival, this.id, signal);
    }
  }

  private outageFrom(phaseIndex: number): Time {
    const { phases } = this.spec;
    for (let index = phaseIndex; index < phases.length; index++) if (!phases[index].up) return phases[index].start;
    return Infinity;
  }
}
