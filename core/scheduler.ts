import type { Inlet, NodeActor } from './actor.ts';
import { Calendar, NONE } from './calendar.ts';
import type { Clock } from './clock.ts';
import { actorFailure } from './errors.ts';
import type { Network } from './network.ts';
import { PacketKind, type WirePacket } from './packet.ts';
import { LONG_AGO, MILLISECOND, type Time } from './time.ts';

/** The furthest that a leaf gets ahead of the other nodes. */
export const LONGEST_LEAD: Time = 100 * MILLISECOND;

const IDLE = 0;
const IN_ORDER = 1;
const OUT_OF_ORDER = 2;
/** With fewer nodes than this in a window, their order in memory hardly matters. */
const MANY_NODES = 256;

/**
 * Runs nodes window by window. No link is quicker than a window is wide, so nodes cannot affect
 * each other within one, and only each node's own order matters: by time, timers before packets,
 * packets by link. That order depends neither on the width nor on which nodes share a process.
 *
 * A leaf's packets all come over one link and in order, so nothing can get in before the next. It takes each
 * as soon as the link has settled its arrival, ahead of the others and without a trip through the calendar.
 */
export class Scheduler implements Inlet {
  /** No leaf has got as far as this. */
  horizon: Time = LONG_AGO;
  private lead = LONGEST_LEAD;
  private windowStart: Time = LONG_AGO;
  /** A leaf takes a packet at once if it arrives before this. */
  private leadEnd: Time = LONG_AGO;
  private effort = 0;
  private running = 0;
  private readonly calendar: Calendar;
  private readonly end: Time;
  private readonly actors: NodeActor[] = [];
  private readonly clocks: Clock[] = [];
  /** Where each of the network's nodes, and each link's far end, is in the arrays of this class. */
  private readonly places: Int32Array;
  private readonly farEnds: Int32Array;
  /** When the calendar will next wake each node for its timers. */
  private readonly wakeAt: Float64Array;
  /** Each leaf's packets in the calendar. Other nodes count from 1, and so never seem to have none. */
  private readonly waiting: Int32Array;
  private readonly state: Uint8Array;
  private readonly head: Int32Array;
  private readonly tail: Int32Array;
  private readonly busy: Int32Array;

  constructor(
    private readonly network: Network,
    readonly width: Time,
    private readonly nodes: readonly number[],
  ) {
    if (!(width >= 1 && width <= network.lookahead)) throw new RangeError('a window must fit within the lookahead');
    const count = nodes.length;
    this.calendar = new Calendar(width);
    this.end = network.duration;
    this.places = new Int32Array(network.nodes.length).fill(NONE);
    nodes.forEach((node, place) => (this.places[node] = place));
    this.farEnds = new Int32Array(network.links.length);
    for (const { id, to } of network.links) this.farEnds[id] = this.places[to];
    this.wakeAt = new Float64Array(count).fill(Infinity);
    this.waiting = new Int32Array(count).fill(1);
    this.state = new Uint8Array(count);
    this.head = new Int32Array(count).fill(NONE);
    this.tail = new Int32Array(count).fill(NONE);
    this.busy = new Int32Array(count);
  }

  /** The start of the earliest window in which there may be something to do. */
  get nextWindowStart(): Time {
    return this.calendar.nextWindowStart;
  }

  /** Takes the actors in the order of its nodes. Only a node of this scheduler, and no leaf, may feed a leaf. */
  add(actor: NodeActor, clock: Clock, isLeaf: boolean): void {
    const place = this.actors.push(actor) - 1;
    this.clocks.push(clock);
    if (isLeaf) this.waiting[place] = 0;
    this.arrangeWake(place);
  }

  /** Call after starting a node's timer from outside a window. */
  noteTimers(node: number): void {
    this.arrangeWake(this.places[node]);
  }

  /** From now on no leaf runs ahead, so that from `horizon` on all nodes stand at one time. */
  keepInStep(): void {
    this.lead = 0;
  }

  deliver(time: Time, link: number, packet: WirePacket): void {
    const place = this.farEnds[link];
    if (packet.kind === PacketKind.lossNotice) return this.deliverNotice(time, place, link, packet);
    if (time < this.leadEnd && this.waiting[place] === 0) return this.runAhead(time, place, link, packet);
    if (time >= this.end) return;
    this.waiting[place]++;
    this.calendar.add(time, place, link, packet);
  }

  /**
   * Runs the windows that start before `limit`, each to its end, and gives the time reached. That is less than `limit`
   * if it has handled `budget` packets and timers by then.
   */
  runUntil(limit: Time, budget = Infinity): Time {
    this.effort = 0;
    try {
      for (let start = this.nextWindowStart; start < limit; start = this.nextWindowStart) {
        if (this.effort >= budget) return start;
        const windowEnd = Math.min(start + this.width, this.end);
        this.windowStart = start;
        this.leadEnd = Math.min(start + this.lead, this.end);
        const count = this.dealWindow();
        if (count >= MANY_NODES) this.sortBusy(count);
        for (let index = 0; index < count; index++) this.runNode(this.busy[index], windowEnd);
      }
      return limit;
    } catch (error) {
      throw actorFailure(this.network.nodes[this.nodes[this.running]].name, this.clocks[this.running].now, error);
    }
  }

  private runAhead(time: Time, place: number, link: number, packet: WirePacket): void {
    const feeder = this.running;
    const clock = this.clocks[place];
    this.running = place;
    this.effort++;
    if (time >= this.horizon) this.horizon = time + 1;
    if (clock.nextTimerAt <= time) this.effort += clock.fireThrough(time);
    clock.now = time;
    this.actors[place].receive(link, packet);
    if (clock.nextTimerAt < this.wakeAt[place]) this.arrangeWake(place);
    this.running = feeder;
  }

  /** A leaf only counts a notice, and can do so as soon as it has passed the time of the drop. */
  private deliverNotice(time: Time, place: number, link: number, notice: WirePacket): void {
    const countsNow = this.waiting[place] === 0 && this.lead > 0 && notice.sentAt < this.windowStart;
    if (countsNow && time < this.leadEnd) {
      if (time >= this.horizon) this.horizon = time + 1;
      this.actors[place].hearOfLoss(time, notice);
    } else this.calendar.add(time, place, link, notice);
  }

  /** Deals the earliest window's events out to their nodes, and counts the nodes. */
  private dealWindow(): number {
    const { calendar, state, head, tail, busy } = this;
    const { next, node, link } = calendar;
    let count = 0;
    for (let slot = calendar.takeWindow(), following = NONE; slot !== NONE; slot = following) {
      following = next[slot];
      const place = node[slot];
      if (state[place] === IDLE) {
        state[place] = IN_ORDER;
        busy[count++] = place;
      }
      if (link[slot] === NONE) {
        calendar.release(slot);
        continue;
      }
      const last = tail[place];
      if (last === NONE) head[place] = slot;
      else {
        next[last] = slot;
        if (calendar.precedes(slot, last)) state[place] = OUT_OF_ORDER;
      }
      next[slot] = NONE;
      tail[place] = slot;
    }
    return count;
  }

  /** Nodes lie in memory in the order in which they were made, and are fetched faster in that order. */
  private sortBusy(count: number): void {
    const { busy } = this;
    let sorted = 1;
    while (sorted < count && busy[sorted - 1] < busy[sorted]) sorted++;
    if (sorted < count) busy.subarray(0, count).sort();
  }

  private runNode(place: number, windowEnd: Time): void {
    const { calendar } = this;
    const actor = this.actors[place];
    const clock = this.clocks[place];
    let slot = this.state[place] === OUT_OF_ORDER ? calendar.sort(this.head[place]) : this.head[place];
    this.running = place;
    this.state[place] = IDLE;
    this.head[place] = this.tail[place] = NONE;

    while (slot !== NONE) {
      const time = calendar.time[slot];
      const link = calendar.link[slot];
      const packet = calendar.packet[slot] as WirePacket;
      const following = calendar.next[slot];
      calendar.release(slot);
      this.effort++;
      if (clock.nextTimerAt <= time) this.effort += clock.fireThrough(Math.min(time, this.end - 1));
      if (packet.kind === PacketKind.lossNotice) actor.hearOfLoss(time, packet);
      else {
        this.waiting[place]--;
        clock.now = time;
        actor.receive(link, packet);
      }
      slot = following;
    }
    if (clock.nextTimerAt < windowEnd) this.effort += clock.fireThrough(windowEnd - 1);
    if (this.wakeAt[place] < windowEnd) this.wakeAt[place] = Infinity;
    this.arrangeWake(place);
  }

  /** A wake that a stopped timer leaves behind does no harm, so none is ever taken back. */
  private arrangeWake(place: number): void {
    const due = this.clocks[place].nextTimerAt;
    if (due >= this.wakeAt[place] || due >= this.end) return;
    this.wakeAt[place] = due;
    this.calendar.add(due, place, NONE, undefined);
  }
}
