import type { Inlet } from '../../core/actor.ts';
import type { Agenda, Alarm, Departures } from '../../core/agenda.ts';
import { ACK_TIMEOUT, DIFS } from '../../core/airtime.ts';
import { type CellSpec, type Network, reverseOf } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import { type Random, RandomStream } from '../../core/random.ts';
import type { CellRecord } from '../../core/records.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import type { ExpressLanes } from '../linkshaper/express-lanes.ts';
import { MergedOffers } from '../linkshaper/merged-offers.ts';
import { CellMeter } from './cell-meter.ts';
import { FrameQueue } from './frame-queue.ts';
import { Frame } from './frame.ts';
import { Medium } from './medium.ts';
import { Radio } from './radio.ts';
import { StationWire } from './station-wire.ts';
import { type CellChange, timetableOf } from './timetable.ts';

/** What sends the unicast frames of one wire. */
interface Port {
  readonly wires: readonly [StationWire];
  readonly queue: FrameQueue;
  readonly radio: Radio;
}

/**
 * A Wi-Fi cell: one shaper for all the links between an access point and its stations. At one instant a change comes
 * first, then the start or end of a frame, then offers.
 */
export class CellShaper implements Departures {
  /** In the order of their ids, which follow each other. */
  readonly wires: readonly StationWire[];
  private readonly offers = new MergedOffers<StationWire>();
  private readonly changes: CellChange[];
  private readonly alarm: Alarm;
  private readonly meter: CellMeter;
  private readonly medium = new Medium<Radio>();
  private readonly broadcasts: FrameQueue;
  private readonly accessPoint: Radio;
  /** Made on first use. */
  private readonly ports = new Map<StationWire, Port>();
  /** The radios that are on the air, when the wait for them began, and when their frames start and end. */
  private readonly senders: Radio[] = [];
  private waitStart: Time = LONG_AGO;
  private airStart: Time = LONG_AGO;
  private airEnd: Time = LONG_AGO;
  /** Since when some radio has been counting down, or waiting to. */
  private wantedSince: Time = LONG_AGO;
  private freeFrom: Time = LONG_AGO;

  constructor(
    private readonly network: Network,
    private readonly spec: CellSpec,
    inlets: readonly Inlet[],
    lanes: ExpressLanes,
    agenda: Agenda,
  ) {
    const ids = spec.links.flatMap((id) => [id, reverseOf(id)]);
    this.wires = ids.map((id) => new StationWire(network, network.links[id], inlets[id], lanes, this));
    this.changes = timetableOf(spec, this.wires);
    this.meter = new CellMeter(network, spec);
    this.broadcasts = new FrameQueue(true, spec.phases[0], this.randomStream(spec.accessPoint, 'queue'));
    this.accessPoint = this.makeRadio(spec.accessPoint, this.broadcasts);
    this.alarm = agenda.alarm(this);
  }

  offer(now: Time, wire: StationWire, packet: WirePacket): void {
    this.offers.add(now, wire, packet);
    this.alarm.ringBy(now);
  }

  advance(until: Time): Time {
    const { changes, senders } = this;
    for (;;) {
      const mediumAt = senders.length > 0 ? this.airEnd : this.medium.nextStart;
      const work = Math.min(mediumAt, this.offers.nextAt);
      // An empty cell can as well follow its changes at the next offer.
      if (work === Infinity) return work;
      const changeAt = changes.length > 0 ? changes[changes.length - 1].at : Infinity;
      const now = Math.min(changeAt, work);
      if (now >= until) return now;
      if (now === changeAt) this.change(changes.pop() as CellChange);
      else if (now < mediumAt) this.takeOffer(now);
      else if (senders.length > 0) this.endFrames(now);
      else this.startFrames(now);
    }
  }

  record(time: Time): CellRecord {
    return this.meter.record(time);
  }

  private takeOffer(now: Time): void {
    const { wire, packet } = this.offers.take();
    if (packet.kind === PacketKind.room) return this.answerWhenRoom(now, wire, packet);
    if (!packet.isMulticast || wire.spec.from !== this.spec.accessPoint) {
      return this.sendUnicast(now, wire, packet);
    }
    const members = this.takeMembers(now, wire, packet);
    if (this.spec.multicast === 'unicast') {
      for (const member of members) this.sendUnicast(now, member, packet);
      return;
    }
    const admitted = members.filter((member) => member.admit(now, packet));
    if (admitted.length > 0) this.enqueue(now, new Frame(packet, now, admitted), this.broadcasts, this.accessPoint);
  }

  private answerWhenRoom(now: Time, wire: StationWire, question: WirePacket): void {
    const back = this.wires[this.wires.indexOf(wire) ^ 1];
    const { queue } = this.ports.get(wire) ?? this.openPort(wire);
    queue.awaitLength(question.tag, now, (time) => back.relayRoom(time, question));
  }

  /** The access point offers a group's packet to each member's link. */
  private takeMembers(now: Time, first: StationWire, { identity, source }: WirePacket): StationWire[] {
    const { offers } = this;
    const members = [first];
    for (let offer = offers.next; offer?.key === now; offer = offers.next) {
      const { wire, packet } = offer;
      if (wire.spec.from !== first.spec.from || packet.identity !== identity || packet.source !== source) break;
      // The links come in order, so this is the start of a duplicate's round.
      if (wire.id <= members[members.length - 1].id) break;
      members.push(offers.take().wire);
    }
    return members;
  }

  private sendUnicast(now: Time, wire: StationWire, packet: WirePacket): void {
    if (!wire.admit(now, packet)) return;
    const { wires, queue, radio } = this.ports.get(wire) ?? this.openPort(wire);
    this.enqueue(now, new Frame(packet, now, wires), queue, radio);
  }

  private enqueue(now: Time, frame: Frame, queue: FrameQueue, radio: Radio): void {
    queue.add(frame, now);
    radio.serve(queue);
    if (radio.frame === undefined && radio.load(now)) this.contend(radio, now, now);
  }

  private contend(radio: Radio, now: Time, countsAfter: Time): void {
    if (this.medium.nextStart === Infinity) this.wantedSince = now;
    this.medium.contend(radio, countsAfter, radio.drawBackoff());
  }

  private startFrames(now: Time): void {
    const { senders, medium } = this;
    medium.seize(senders);
    this.waitStart = Math.max(this.wantedSince, this.freeFrom);
    this.airStart = this.airEnd = now;
    for (const radio of senders) {
      radio.startTry(now);
      this.airEnd = Math.max(this.airEnd, radio.frameEnd);
    }
    // Those that hear a frame keep off for its acknowledgement, whether that comes or not. Nobody can read a collision.
    this.freeFrom = this.airEnd + (senders.length === 1 ? senders[0].answerTime : 0);
    medium.occupy(this.freeFrom);
  }

  private endFrames(now: Time): void {
    const { senders } = this;
    const collided = senders.length > 1;
    this.meter.add(senders, this.waitStart, this.airStart, this.freeFrom);
    for (const radio of senders) {
      const timesOut = collided && !radio.isBroadcasting;
      radio.endTry(now, collided);
      if (radio.frame === undefined && !radio.load(now)) continue;
      this.contend(radio, now, timesOut ? radio.frameEnd + ACK_TIMEOUT + DIFS - 1 : now);
    }
    senders.length = 0;
  }

  private change({ at, wires, broadcast }: CellChange): void {
    if (broadcast !== undefined) this.broadcasts.enter(broadcast);
    const stricken = new Set<Radio>();
    for (const wire of wires) {
      wire.enterPhaseAt(at);
      const port = this.ports.get(wire);
      port?.queue.enter(wire.phase);
      if (wire.phase.up) continue;
      port?.queue.followOutage(at);
      stricken.add(port?.radio ?? this.accessPoint);
    }
    if (stricken.has(this.accessPoint)) this.broadcasts.followOutage(at);
    for (const radio of stricken) {
      radio.frame?.followOutage(at);
      // A frame that is on the air goes on to its end.
      if (radio.frame?.wires.length !== 0 || this.senders.includes(radio)) continue;
      this.medium.withdraw(radio);
      radio.unload(at);
      if (radio.load(at)) this.contend(radio, at, at);
    }
  }

  private openPort(wire: StationWire): Port {
    const { from } = wire.spec;
    const radio = from === this.spec.accessPoint ? this.accessPoint : this.makeRadio(from);
    const port: Port = { wires: [wire], queue: new FrameQueue(false, wire.phase, wire.randomStream('queue')), radio };
    this.ports.set(wire, port);
    return port;
  }

  private makeRadio(node: number, broadcasts?: FrameQueue): Radio {
    return new Radio(node, this.randomStream(node, 'backoff'), this.spec.retries, broadcasts);
  }

  private randomStream(node: number, purpose: string): Random {
    return new RandomStream(this.network.seed, 'cell', this.spec.name, this.network.nodes[node].name, purpose);
  }
}
