import type { Inlet } from '../../core/actor.ts';
import type { Agenda, Alarm, Departures } from '../../core/agenda.ts';
import type { LinkSpec, Network } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { Random } from '../../core/random.ts';
import type { Time } from '../../core/time.ts';
import type { ExpressLanes } from './express-lanes.ts';
import { Waiting } from './queues/line.ts';
import { changeQueue, makeQueue } from './queues/make-queue.ts';
import type { Queue, QueueOwner } from './queues/queue.ts';
import { type Shaper, Wire } from './wire.ts';

/**
 * A link that holds its packets, for a queue that decides at its head. At one instant a change comes first, then a
 * departure, then offers. It catches up with its departures at each offer and when its alarm rings, so it does the same
 * things in the same order however often that is.
 */
export class QueuedShaper extends Wire implements Shaper, Departures, QueueOwner<Waiting> {
  private queue: Queue<Waiting>;
  /** When the queue is next asked for a packet. Infinity once it has had none. */
  private departureAt: Time = Infinity;
  private readonly alarm: Alarm;
  private queueRandom: Random | undefined = undefined;

  constructor(network: Network, spec: LinkSpec, inlet: Inlet, lanes: ExpressLanes, agenda: Agenda) {
    super(network, spec, inlet, lanes);
    this.queue = makeQueue(this.phase.queue, this);
    this.alarm = agenda.alarm(this);
  }

  get bandwidth(): number {
    return this.phase.bandwidth;
  }

  get random(): Random {
    return (this.queueRandom ??= this.randomStream('queue'));
  }

  offer(now: Time, packet: WirePacket): void {
    if (packet.kind === PacketKind.lossNotice) return this.relayNotice(now, packet);
    this.collectLane();
    while (this.departureAt <= now) this.depart();
    if (now >= this.phase.end) this.followChanges(now);
    if (!this.admit(now, packet)) return;

    const { queue } = this;
    if (this.busyUntil <= now && queue.mayBeBypassed) this.transmit(now, now, packet);
    else {
      this.meter.hold(now);
      queue.enqueue(new Waiting(packet, now), now);
      this.departureAt = Math.max(now, this.busyUntil);
      while (this.departureAt <= now) this.depart();
      if (queue.length > 0) this.alarm.ringBy(this.departureAt);
    }
    this.setLane(now, queue.length === 0 && queue.mayBeBypassed);
  }

  advance(until: Time): Time {
    // An empty queue can as well be asked at the next offer, and its lane may be open until then.
    while (this.queue.length > 0) {
      if (this.departureAt >= until) return this.departureAt;
      this.depart();
    }
    return Infinity;
  }

  drop({ packet, offeredAt }: Waiting, now: Time): void {
    this.meter.release(offeredAt, now);
    this.lose(now, packet, 'queue');
  }

  mark({ offeredAt }: Waiting, now: Time): void {
    this.meter.turnTo(offeredAt);
    this.meter.mark(now);
  }

  private depart(): void {
    const now = this.departureAt;
    if (now >= this.phase.end) this.followChanges(now);
    const item = this.queue.dequeue(now);
    this.departureAt = Infinity;
    if (item === undefined) return;
    this.meter.release(item.offeredAt, now);
    this.transmit(item.offeredAt, now, item.packet);
    this.departureAt = this.busyUntil;
  }

  private followChanges(now: Time): void {
    while (now >= this.phase.end) {
      this.enterPhaseAt(this.phase.end);
      const { start, up, queue } = this.phase;
      this.queue = changeQueue(this.queue, queue, start);
      if (up) continue;
      for (const { packet, offeredAt } of this.queue.drain()) {
        this.meter.release(offeredAt, start);
        this.lose(start, packet, 'down');
      }
    }
  }
}
