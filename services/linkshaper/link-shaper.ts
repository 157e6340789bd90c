import type { Inlet } from '../../core/actor.ts';
import { lossNotice } from '../../core/loss-notice.ts';
import type { LossCause } from '../../core/loss-tally.ts';
import { leastDelay, type LinkPhase, type LinkSpec, type LossSpec, type Network } from '../../core/network.ts';
import { Ecn, PacketKind, type WirePacket } from '../../core/packet.ts';
import { type Random, RandomStream } from '../../core/random.ts';
import type { LinkRecord } from '../../core/records.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { capacityBetween } from '../../core/trace.ts';
import { Backlog } from './backlog.ts';
import { Channel } from './channel.ts';
import { BIT_NANOSECONDS_PER_BYTE, type ExpressLanes } from './express-lanes.ts';
import { LinkMeter } from './link-meter.ts';
import { LossLedger } from './loss-ledger.ts';
import { Red, Verdict } from './red.ts';
import { TracePlayer } from './trace-player.ts';

/**
 * One direction of a link: queue, serialisation, channel loss, then delay. It is first in, first out
 * and knows its changes beforehand, so it settles a packet's whole fate when the packet is offered
 * and needs no timers. The parts that most links never use are made on first use.
 */
export class LinkShaper {
  private readonly id: number;
  private phase: LinkPhase;
  /** When the link next goes down, which loses all that is in its queue or on the wire. */
  private outageAt: Time = Infinity;
  /** Kept to fractions of a nanosecond, or fast links would drift from their rate. */
  private busyUntil = LONG_AGO;
  private lastArrival: Time = LONG_AGO;
  private readonly meter: LinkMeter;
  private backlog: Backlog | undefined = undefined;
  private ledger: LossLedger | undefined = undefined;
  private phaseIndex = 0;
  private lastSignalArrival: Time = LONG_AGO;
  private noticeDelay: Time | undefined = undefined;
  private inBurst = false;
  private red: Red | undefined = undefined;
  private channel: Channel | undefined = undefined;
  private jitterRandom: Random | undefined = undefined;
  private tracePlayer: TracePlayer | undefined = undefined;

  constructor(
    private readonly network: Network,
    private readonly spec: LinkSpec,
    private readonly inlet: Inlet,
    private readonly lanes: ExpressLanes,
  ) {
    this.id = spec.id;
    this.meter = new LinkMeter(network);
    this.phase = spec.phases[0];
    this.enterPhaseAt(0);
  }

  /** Offers must come in the order in which the link's node made them. */
  offer(now: Time, packet: WirePacket): void {
    if (packet.kind === PacketKind.lossNotice) return this.relayNotice(now, packet);
    this.lanes.hash(now, this.id, packet);
    this.collectLane();
    if (now >= this.phase.end) this.enterPhaseAt(now);
    if (packet.isSignal) return this.relaySignal(now, packet);

    this.meter.offer(now);
    const { up, queue } = this.phase;
    if (!up) this.lose(now, packet, 'down');
    else if (this.busyUntil <= now && queue.red === undefined) this.transmit(now, packet);
    else this.enqueue(now, packet);
    this.setLane(now);
  }

  record(time: Time): LinkRecord {
    this.collectLane();
    return this.meter.record(this.id, this.lanes.hashOf(this.id), time, (from, to) => ({
      // Until `busyUntil` the link sends without a break.
      bytes: capacityBetween(this.spec.phases, from, Math.max(from, Math.min(to, this.busyUntil))) / 8,
      waitingTime: this.backlog?.waitingBetween(from, to) ?? 0,
    }));
  }

  private collectLane(): void {
    const passed = this.lanes.collect(this.id);
    if (passed === undefined) return;
    this.meter.pass(passed.busyUntil, passed.packets, passed.bytes);
    this.busyUntil = passed.busyUntil;
    this.lastArrival = Math.ceil(passed.busyUntil) + this.phase.delay;
    this.inBurst = false;
  }

  /** Opens the lane for as long as a packet that finds the link idle has nothing to do but cross it. */
  private setLane(now: Time): void {
    const { phase, busyUntil } = this;
    const { up, queue, loss, jitter, trace, delay } = phase;
    const plain = up && queue.red === undefined && loss === undefined && jitter === 0 && trace === undefined;
    const inOrder = this.lastArrival <= Math.ceil(Math.max(now, busyUntil)) + delay;
    if (!plain || !inOrder || this.ledger?.isEmpty === false) return this.lanes.close(this.id);
    const lastDeparture = Math.min(this.outageAt, this.network.duration) - delay - 1;
    this.lanes.open(this.id, Math.min(phase.end, lastDeparture, this.meter.evenUntil(now)), busyUntil, phase);
  }

  private enqueue(now: Time, offered: WirePacket): void {
    const { queue, bandwidth } = this.phase;
    const backlog = (this.backlog ??= new Backlog());
    const waiting = backlog.lengthAt(now);
    const mustWait = this.busyUntil > now;
    let packet = offered;

    let verdict: Verdict = Verdict.accept;
    if (queue.red !== undefined) {
      this.red ??= new Red(this.randomStream('queue'));
      verdict = this.red.judge(queue.red, now, waiting, this.busyUntil, bandwidth);
    }
    if (mustWait && waiting >= queue.limit) {
      this.red?.noteOverflow();
      return this.lose(now, packet, 'queue');
    }
    if (verdict !== Verdict.accept) {
      const markable = verdict === Verdict.signal && queue.red?.ecn && packet.ecn !== Ecn.notCapable;
      if (!markable) return this.lose(now, packet, 'queue');
      packet = packet.copy();
      packet.ecn = Ecn.congested;
      this.meter.mark(now);
    }
    if (mustWait) {
      backlog.add(this.busyUntil);
      this.meter.wait(now, this.busyUntil);
    }
    this.transmit(Math.max(now, this.busyUntil), packet);
  }

  private transmit(start: Time, packet: WirePacket): void {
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
      if (retries >= phase.loss.retries) {
        if (!this.inBurst) this.meter.beginBurst(finish);
        this.inBurst = true;
        return this.lose(finish, packet, 'channel');
      }
      this.meter.retry(finish);
    }
  }

  /** A packet is sent whole at the rate that holds when its first bit goes. */
  private serialise(start: Time, size: number): Time {
    const { bandwidth, trace } = this.phaseAt(start);
    if (trace === undefined) return start + (size * BIT_NANOSECONDS_PER_BYTE) / bandwidth;
    if (this.tracePlayer?.trace !== trace) this.tracePlayer = new TracePlayer(trace);
    return this.tracePlayer.send(start, size);
  }

  private channelLoses(loss: LossSpec): boolean {
    return (this.channel ??= new Channel(this.randomStream('loss'))).loses(loss);
  }

  private propagate(finish: Time, { delay, jitter }: LinkPhase, packet: WirePacket): void {
    this.inBurst = false;
    const extra = jitter > 0 ? jitter * (this.jitterRandom ??= this.randomStream('jitter')).next() : 0;
    // Neither jitter nor a delay that has shrunk lets a packet overtake.
    const arrival = Math.max(Math.ceil(finish + extra) + delay, this.lastArrival);
    if (arrival >= this.outageAt) return this.lose(this.outageAt, packet, 'down');
    this.lastArrival = arrival;
    this.meter.deliver(arrival);
    const { ledger } = this;
    this.inlet.deliver(arrival, this.id, ledger === undefined || ledger.isEmpty ? packet : ledger.annotate(packet));
  }

  private lose(time: Time, packet: WirePacket, cause: LossCause): void {
    this.meter.lose(time, cause);
    if (packet.kind !== PacketKind.data) return;
    (this.ledger ??= new LossLedger()).noteLoss(packet, cause);
    const droppedAt = Math.floor(time);
    if (droppedAt < this.network.duration) this.relayNotice(droppedAt, lossNotice(packet, droppedAt, cause));
  }

  private relayNotice(now: Time, notice: WirePacket): void {
    this.inlet.deliver(now + (this.noticeDelay ??= leastDelay(this.spec)), this.id, notice);
  }

  /** A join or leave goes at the first moment from which the link stays up long enough to carry it. */
  private relaySignal(now: Time, signal: WirePacket): void {
    const { phases } = this.spec;
    for (let index = this.phaseIndex; index < phases.length; index++) {
      const arrival = Math.max(now, phases[index].start) + phases[index].delay;
      if (arrival >= this.outageFrom(index)) continue;
      this.lastSignalArrival = Math.max(arrival, this.lastSignalArrival);
      return this.inlet.deliver(this.lastSignalArrival, this.id, signal);
    }
  }

  private enterPhaseAt(now: Time): void {
    const { phases } = this.spec;
    while (now >= phases[this.phaseIndex].end) this.phaseIndex++;
    this.phase = phases[this.phaseIndex];
    this.outageAt = this.outageFrom(this.phaseIndex);
  }

  private phaseAt(time: Time): LinkPhase {
    let { phase } = this;
    for (let index = this.phaseIndex + 1; time >= phase.end; index++) phase = this.spec.phases[index];
    return phase;
  }

  private outageFrom(phaseIndex: number): Time {
    const { phases } = this.spec;
    for (let index = phaseIndex; index < phases.length; index++) if (!phases[index].up) return phases[index].start;
    return Infinity;
  }

  /** A stream for each purpose, so that adding jitter does not move the losses. */
  private randomStream(purpose: string): Random {
    const { seed, nodes } = this.network;
    return new RandomStream(seed, 'link', nodes[this.spec.from].name, nodes[this.spec.to].name, purpose);
  }
}
