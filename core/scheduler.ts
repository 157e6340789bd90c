import type { Inlet, NodeActor } from './actor.ts';
import { Calendar, NONE } from './calendar.ts';
import type { Clock } from './clock.ts';
import { actorFailure } from './errors.ts';
import type { Network } from './network.ts';
import { PacketKind, type WirePacket } from './packet.ts';
import type { Time } from './time.ts';

const IDLE = 0;
const IN_ORDER = 1;
const OUT_OF_ORDER = 2;
/** With fewer nodes than this in a window, their order in memory hardly matters. */
const MANY_NODES = 256;

/**
 * Runs nodes window by window. No link is quicker than a window is wide, so nodes cannot affect
 * each other within one, and only each node's own order matters: by time, timers before packets,
 * packets by link. That order depends neither on the width nor on which nodes share a process.
 */
export class Scheduler implements Inlet {
  private readonly calendar: Calendar;
  private readonly end: Time;
  private readonly farEnds: Int32Array;
  private readonly actors: NodeActor[] = [];
  private readonly clocks: Clock[] = [];
  private readonly names: string[] = [];
  /** Where each of the network's nodes is in the arrays of this class. */
  private readonly places: Int32Array;
  /** When the calendar will next wake each node for its timers. */
  private readonly wakeAt: Float64Array;
  private readonly state: Uint8Array;
  private readonly head: Int32Array;
  private readonly tail: Int32Array;
  private readonly busy: Int32Array;
  private running = 0;

  constructor(
    private readonly network: Network,
    readonly width: Time,
  ) {
    if (!(width >= 1 && width <= network.lookahead)) throw new RangeError('a window must fit within the lookahead');
    const count = network.nodes.length;
    this.calendar = new Calendar(width);
    this.end = network.duration;
    this.farEnds = new Int32Array(network.links.map((link) => link.to));
    this.places = new Int32Array(count).fill(NONE);
    this.wakeAt = new Float64Array(count).fill(Infinity);
    this.state = new Uint8Array(count);
    this.head = new Int32Array(count).fill(NONE);
    this.tail = new Int32Array(count).fill(NONE);
    this.busy = new Int32Array(count);
  }

  /** The start of the earliest window in which there may be something to do. */
  get nextWindowStart(): Time {
    return this.calendar.nextWindowStart;
  }

  add(node: number, actor: NodeActor, clock: Clock): void {
    this.places[node] = this.actors.push(actor) - 1;
    this.clocks.push(clock);
    this.names.push(this.network.nodes[node].name);
    this.noteTimers(node);
  }

  /** Call after starting a node's timer from outside a window. */
  noteTimers(node: number): void {
    this.arrangeWake(this.places[node]);
  }

  deliver(time: Time, link: number, packet: WirePacket): void {
    if (time >= this.end && packet.kind !== PacketKind.lossNotice) return;
    this.calendar.add(time, this.places[this.farEnds[link]], link, packet);
  }

  /** Runs every window that starts before `limit`, to that window's end. */
  runUntil(limit: Time): void {
    try {
      for (let start = this.nextWindowStart; start < limit; start = this.nextWindowStart) {
        const windowEnd = Math.min(start + this.width, this.end);
        const count = this.dealWindow();
        if (count >= MANY_NODES) this.sortBusy(count);
        for (let index = 0; index < count; index++) this.runNode(this.busy[index], windowEnd);
      }
    } catch (error) {
      throw actorFailure(this.names[this.running], this.clocks[this.running].now, error);
    }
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
      if (clock.nextTimerAt <= time) clock.fireThrough(Math.min(time, this.end - 1));
      if (packet.kind === PacketKind.lossNotice) actor.hearOfLoss(time, packet);
      else {
        clock.now = time;
        actor.receive(link, packet);
      }
      slot = following;
    }
    if (clock.nextTimerAt < windowEnd) clock.fireThrough(windowEnd - 1);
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
