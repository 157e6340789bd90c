import type { Inbox, Inlet } from './actor.ts';
import { Agenda } from './agenda.ts';
import { Calendar, Slot } from './calendar.ts';
import { Clock, ClockCell } from './clock.ts';
import { actorFailure } from './errors.ts';
import { fingerprint } from './fingerprint.ts';
import type { Network } from './network.ts';
import { PacketKind, type WirePacket } from './packet.ts';
import type { NodeRecord } from './records.ts';
import { LONG_AGO, MILLISECOND, type Time } from './time.ts';

/** The furthest that a leaf gets ahead of the other nodes. */
export const LONGEST_LEAD: Time = 100 * MILLISECOND;

/** The rest of a node's row, after its clock's times. A large run waits mostly for memory, so it is one cache line. */
const enum Cell {
  /** When the calendar will next wake the node for its timers. */
  wakeAt = 2,
  /** A leaf's packets in the calendar. Other nodes count from 1, and so never seem to have none. */
  waiting,
  hash,
  arrivals,
  width = 8,
}

/** Of a node's packets in the window that is being dealt. */
const enum Hand {
  empty,
  inOrder,
  outOfOrder,
}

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
  /** For the shapers that its nodes feed. */
  readonly agenda: Agenda;
  readonly width: Time = Infinity;
  private lead = LONGEST_LEAD;
  private windowStart: Time = LONG_AGO;
  /** A leaf takes a packet at once if it arrives before this. */
  private leadEnd: Time = LONG_AGO;
  private effort = 0;
  private running = 0;
  private readonly calendar: Calendar;
  private readonly end: Time;
  private readonly cells: Float64Array;
  private readonly inboxes: Inbox[] = [];
  private readonly clocks: Clock[] = [];
  /** Where each of the network's nodes, and each link's far end, is in the arrays of this class. */
  private readonly places: Int32Array;
  private readonly farEnds: Int32Array;
  private readonly state: Uint8Array;
  private readonly head: Int32Array;
  private readonly tail: Int32Array;
  private readonly busy: Int32Array;

  constructor(
    private readonly network: Network,
    width: Time,
    private readonly nodes: readonly number[],
  ) {
    if (!(width >= 1 && width <= network.lookahead)) throw new RangeError('a window must fit within the lookahead');
    const count = nodes.length;
    this.width = width;
    this.calendar = new Calendar(width);
    this.end = network.duration;
    this.agenda = new Agenda(this.end, width);
    this.places = new Int32Array(network.nodes.length).fill(Slot.none);
    nodes.forEach((node, place) => (this.places[node] = place));
    this.farEnds = new Int32Array(network.links.length);
    for (const { id, to } of network.links) this.farEnds[id] = this.places[to];
    this.cells = new Float64Array(count * Cell.width);
    this.state = new Uint8Array(count);
    this.head = new Int32Array(count).fill(Slot.none);
    this.tail = new Int32Array(count).fill(Slot.none);
    this.busy = new Int32Array(count);
  }

  /** The start of the earliest window in which there may be something to do. */
  get nextWindowStart(): Time {
    const start = this.calendar.nextWindowStart;
    const { nextAt } = this.agenda;
    return nextAt < start ? Math.floor(Math.floor(nextAt) / this.width) * this.width : start;
  }

  /**
   * Adds its next node, which `create` makes with the clock that it is given. Only a node of this scheduler, and no
   * leaf, may feed a leaf.
   */
  add(isLeaf: boolean, create: (clock: Clock) => Inbox): void {
    const { cells } = this;
    const place = this.clocks.length;
    cells[place * Cell.width + Cell.wakeAt] = Infinity;
    cells[place * Cell.width + Cell.waiting] = isLeaf ? 0 : 1;
    this.clocks.push(new Clock(cells, place * Cell.width));
    this.inboxes.push(create(this.clocks[place]));
    this.arrangeWake(place);
  }

  /** What has reached a node so far. */
  trailOf(node: number): Pick<NodeRecord, 'fingerprint' | 'arrivals'> {
    const row = this.places[node] * Cell.width;
    return { fingerprint: this.cells[row + Cell.hash] | 0, arrivals: this.cells[row + Cell.arrivals] };
  }

  /** Adds, by link, the packets that have yet to arrive. */
  countUnderway(counts: Int32Array): void {
    const { packet, link } = this.calendar;
    packet.forEach((one, slot) => one?.isSignal === false && counts[link[slot]]++);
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
    const waiting = this.cells[place * Cell.width + Cell.waiting];
    if (waiting === 0 && time < this.leadEnd) return this.runAhead(time, place, link, packet);
    if (time >= this.end) return;
    this.cells[place * Cell.width + Cell.waiting] = waiting + 1;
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
        const count = this.calendar.nextWindowStart === start ? this.dealWindow() : 0;
        this.effort += count;
        if (count >= MANY_NODES) this.sortBusy(count);
        for (let index = 0; index < count; index++) {
          this.runNode(this.busy[index], windowEnd);
          this.effort += this.agenda.advanceFresh(windowEnd);
        }
        if (this.agenda.nextAt < windowEnd) this.effort += this.agenda.advance(windowEnd);
      }
      return limit;
    } catch (error) {
      throw actorFailure(this.network.nodes[this.nodes[this.running]].name, this.clocks[this.running].now, error);
    }
  }

  private runAhead(time: Time, place: number, link: number, packet: WirePacket): void {
    const { cells } = this;
    const feeder = this.running;
    this.running = place;
    if (time >= this.horizon) this.horizon = time + 1;
    this.handOver(time, place, link, packet);
    if (cells[place * Cell.width + ClockCell.nextTimerAt] < cells[place * Cell.width + Cell.wakeAt])
      this.arrangeWake(place);
    this.running = feeder;
  }

  private handOver(time: Time, place: number, link: number, packet: WirePacket): void {
    const { cells } = this;
    const row = place * Cell.width;
    if (cells[row + ClockCell.nextTimerAt] <= time) this.fireTimers(place, time);
    this.effort++;
    cells[row + ClockCell.now] = time;
    cells[row + Cell.hash] = fingerprint(cells[row + Cell.hash] | 0, time, packet);
    if (!packet.isSignal) cells[row + Cell.arrivals]++;
    this.inboxes[place].receive(time, link, packet);
  }

  private fireTimers(place: number, through: Time): void {
    this.effort += this.clocks[place].fireThrough(Math.min(through, this.end - 1));
  }

  /** A leaf only counts a notice, and can do so as soon as it has passed the time of the drop. */
  private deliverNotice(time: Time, place: number, link: number, notice: WirePacket): void {
    const countsNow =
      this.cells[place * Cell.width + Cell.waiting] === 0 && this.lead > 0 && notice.sentAt < this.windowStart;
    if (countsNow && time < this.leadEnd) {
      if (time >= this.horizon) this.horizon = time + 1;
      this.inboxes[place].hearOfLoss(time, notice, link);
    } else this.calendar.add(time, place, link, notice);
  }

  /** Deals the earliest window's events out to their nodes, and counts the nodes. */
  private dealWindow(): number {
    const { calendar, state, head, tail, busy } = this;
    const { next, node, link } = calendar;
    let count = 0;
    for (let slot = calendar.takeWindow(), following: number = Slot.none; slot !== Slot.none; slot = following) {
      following = next[slot];
      const place = node[slot];
      if (state[place] === Hand.empty) {
        state[place] = Hand.inOrder;
        busy[count++] = place;
      }
      if (link[slot] === Slot.none) continue;
      const last = tail[place];
      if (last === Slot.none) head[place] = slot;
      else {
        next[last] = slot;
        if (calendar.precedes(slot, last)) state[place] = Hand.outOfOrder;
      }
      next[slot] = Slot.none;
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
    const { calendar, cells } = this;
    const row = place * Cell.width;
    let slot =
      this.state[place] === Hand.outOfOrder ? calendar.sort(this.head[place], this.windowStart) : this.head[place];
    this.running = place;
    this.state[place] = Hand.empty;
    this.head[place] = this.tail[place] = Slot.none;

    while (slot !== Slot.none) {
      const time = calendar.time[slot];
      const link = calendar.link[slot];
      const packet = calendar.packet[slot] as WirePacket;
      const following = calendar.next[slot];
      calendar.packet[slot] = undefined;
      if (packet.kind === PacketKind.lossNotice) {
        if (cells[row + ClockCell.nextTimerAt] <= time) this.fireTimers(place, time);
        this.inboxes[place].hearOfLoss(time, packet, link);
      } else {
        cells[row + Cell.waiting]--;
        this.handOver(time, place, link, packet);
      }
      slot = following;
    }
    if (cells[row + ClockCell.nextTimerAt] < windowEnd) this.fireTimers(place, windowEnd - 1);
    if (cells[row + Cell.wakeAt] < windowEnd) cells[row + Cell.wakeAt] = Infinity;
    this.arrangeWake(place);
  }

  /** A wake that a stopped timer leaves behind does no harm, so none is ever taken back. */
  private arrangeWake(place: number): void {
    const { cells } = this;
    const due = cells[place * Cell.width + ClockCell.nextTimerAt];
    if (due >= cells[place * Cell.width + Cell.wakeAt] || due >= this.end) return;
    cells[place * Cell.width + Cell.wakeAt] = due;
    this.calendar.add(due, place, Slot.none, undefined);
  }
}
