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
 * One direction of a link, which holds the packets in its queue. At one instant a change comes first, then a departure, then offers. It catches
 * up with its departures at each offer and when its alarm rings, so it does the same things in the same order however
 * often that is.
 */
export class QueuedShaper extends Wire implements Shaper, Departures, QueueOwner<Waiting> {
  /** No packet ever waits at most links, so a drop-tail queue is made when the first has to. */
  private queue: Queue<Waiting> | undefined = undefined;
  /** When the queue is next asked for a packet. Infinity once it has had none. */
  private departureAt: Time = Infinity;
  private alarm: Alarm | undefined = undefined;
  private queueRandom: Random | undefined = undefined;

  constructor(
    network: Network,
    spec: LinkSpec,
    inlet: Inlet,
    lanes: ExpressLanes,
    private readonly agenda: Agenda,
  ) {
    super(network, spec, inlet, lanes);
    if (this.phase.queue.type !== 'droptail') this.queue = makeQueue(this.phase.queue, this);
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

    if (this.busyUntil <= now && (this.queue?.mayBeBypassed ?? true)) this.transmit(now, now, packet);
    else this.enqueue(now, packet);
    const { queue } = this;
    this.setLane(now, queue === undefined || (queue.length === 0 && queue.mayBeBypassed));
  }

  advance(until: Time): Time {
    // An empty queue can as well be asked at the next offer, and its lane may be open until then.
    while (this.queue !== undefined && this.queue.length > 0) {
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

  private enqueue(now: Time, packet: WirePacket): void {
    const queue = (this.queue ??= makeQueue(this.phase.queue, this));
    this.meter.hold(now);
    queue.enqueue(new Waiting(packet, now), now);
    this.departureAt = Math.max(now, this.busyUntil);
    while (this.departureAt <= now) this.depart();
    if (queue.length > 0) (this.alarm ??= this.agenda.alarm(this, true)).ringBy(this.departureAt);
  }

  private depart(): void {
    const now = this.departureAt;
    if (now >= this.phase.end) this.followChanges(now);
    const item = this.queue?.dequeue(now);
    this.departureAt = Infinity;
    if (item === undefined) return;
    this.meter.release(item.offeredAt, now);
    this.transmit(item.offeredAt, now, item.packet);
    this.departureAt = this.busyUntil;
  }

  private followChanges(now: Time): void {
    while (now >= this.phase.end) {
      const before = this.phase.queue;
      this.enterPhaseAt(this.phase.end);
      const { start, up, queue } = this.phase;
      if (this.queue === undefined && queue.type === 'droptail') continue;
      this.queue = changeQueue(this.queue ?? makeQueue(before, this), queue, start);
      if (up) continue;
      for (const { packet, offeredAt } of this.queue.drain()) {
        this.meter.release(offeredAt, start);
        this.lose(start, packet, 'down');
      }
    }
  }
}
