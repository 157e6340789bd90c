import type { LinkPhase } from '../../core/network.ts';
import type { Random } from '../../core/random.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { changeQueue, makeQueue } from '../linkshaper/queues/make-queue.ts';
import type { Queue, QueueOwner } from '../linkshaper/queues/queue.ts';
import type { Frame } from './frame.ts';

/** The frames that wait for a radio: those to one station, those from it, or those to be broadcast. */
export class FrameQueue implements QueueOwner<Frame> {
  /** Infinity while the radio has one of its frames. */
  busyUntil: Time = LONG_AGO;
  /** Its place among the queues that the radio serves in turn. */
  hasTurn = false;
  behind: FrameQueue | undefined = undefined;
  private queue: Queue<Frame>;
  /** Only of a broadcast queue, whose frames outlive one station's outage. */
  private readonly held: Set<Frame> | undefined;
  private awaited: { departures: number; readonly onReached: (now: Time) => void } | undefined = undefined;

  constructor(
    readonly isBroadcast: boolean,
    private phase: LinkPhase,
    readonly random: Random,
  ) {
    this.queue = makeQueue(phase.queue, this);
    this.held = isBroadcast ? new Set() : undefined;
  }

  /** The rate of its frames. */
  get bandwidth(): number {
    return this.phase.bandwidth;
  }

  add(frame: Frame, now: Time): void {
    for (const { meter } of frame.wires) meter.hold(now);
    this.held?.add(frame);
    this.queue.enqueue(frame, now);
  }

  take(now: Time): Frame | undefined {
    for (let frame = this.queue.dequeue(now); frame !== undefined; frame = this.queue.dequeue(now)) {
      this.release(frame, now);
      if (frame.wires.length === 0) continue;
      for (const wire of frame.wires) wire.inHand = frame;
      this.busyUntil = Infinity;
      return frame;
    }
    return undefined;
  }

  /** Calls back once no more than `length` are left of the frames that wait now. */
  awaitLength(length: number, now: Time, onReached: (now: Time) => void): void {
    const departures = this.queue.length - length;
    if (departures > 0) this.awaited = { departures, onReached };
    else onReached(now);
  }

  enter(phase: LinkPhase): void {
    this.phase = phase;
    this.queue = changeQueue(this.queue, phase.queue, phase.start);
  }

  /** Call when its station, or any station of a broadcast queue, has just gone down. */
  followOutage(now: Time): void {
    for (const frame of this.held ?? this.queue.drain()) frame.followOutage(now);
    this.countDepartures(Infinity, now);
  }

  drop(frame: Frame, now: Time): void {
    this.release(frame, now);
    for (const wire of frame.wires) wire.lose(now, frame.packet, 'queue');
  }

  mark({ wires, offeredAt }: Frame, now: Time): void {
    for (const { meter } of wires) {
      meter.turnTo(offeredAt);
      meter.mark(now);
    }
  }

  private release(frame: Frame, now: Time): void {
    this.held?.delete(frame);
    for (const { meter } of frame.wires) meter.release(frame.offeredAt, now);
    this.countDepartures(1, now);
  }

  private countDepartures(count: number, now: Time): void {
    const { awaited } = this;
    if (awaited === undefined || (awaited.departures -= count) > 0) return;
    this.awaited = undefined;
    awaited.onReached(now);
  }
}
