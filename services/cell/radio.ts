import { acknowledgementTime, contentionWindow, frameTime } from '../../core/airtime.ts';
import type { HeapItem } from '../../core/heap.ts';
import type { Random } from '../../core/random.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import type { FrameQueue } from './frame-queue.ts';
import type { Frame } from './frame.ts';

/**
 * The transmitter of a station or of the access point. It keeps one frame until that has arrived or has had its last
 * try. Its queues take turns, a frame each, and a broadcast queue has every other turn.
 */
export class Radio implements HeapItem {
  /** Kept by the medium. */
  key = 0;
  position = -1;
  frame: Frame | undefined = undefined;
  /** Of the latest try: when its last bit goes, and how long its acknowledgement then takes. */
  frameEnd: Time = LONG_AGO;
  answerTime: Time = 0;
  private source: FrameQueue | undefined = undefined;
  private failures = 0;
  private first: FrameQueue | undefined = undefined;
  private last: FrameQueue | undefined = undefined;

  constructor(
    /** Its node. */
    readonly order: number,
    private readonly random: Random,
    private readonly retries: number,
    private readonly broadcasts?: FrameQueue,
  ) {}

  /** Of its latest frame. */
  get isBroadcasting(): boolean {
    return this.source?.isBroadcast === true;
  }

  /** Call when one of its queues has been given a frame. */
  serve(queue: FrameQueue): void {
    if (queue.hasTurn || queue.isBroadcast) return;
    queue.hasTurn = true;
    if (this.last === undefined) this.first = queue;
    else this.last.behind = queue;
    this.last = queue;
  }

  /** For a radio without a frame. Says whether it has found one. */
  load(now: Time): boolean {
    const { broadcasts } = this;
    this.failures = 0;
    if (this.isBroadcasting) return this.loadInTurn(now) || this.loadFrom(broadcasts, now);
    return this.loadFrom(broadcasts, now) || this.loadInTurn(now);
  }

  unload(now: Time): void {
    this.frame = undefined;
    (this.source as FrameQueue).busyUntil = now;
  }

  /** In slots. */
  drawBackoff(): number {
    return Math.floor(this.random.next() * contentionWindow(this.failures));
  }

  /** A try goes whole at the rate that holds when it starts. */
  startTry(now: Time): void {
    const { packet, offeredAt, wires } = this.frame as Frame;
    const { bandwidth, isBroadcast } = this.source as FrameQueue;
    this.frameEnd = now + frameTime(packet.size, bandwidth);
    this.answerTime = isBroadcast ? 0 : acknowledgementTime(bandwidth);
    if (this.failures > 0) return;
    for (const { meter } of wires) {
      meter.turnTo(offeredAt);
      meter.begin(offeredAt, now);
    }
  }

  /** It still has its frame afterwards if that is to be tried again. */
  endTry(now: Time, collided: boolean): void {
    const isLast = this.isBroadcasting || this.failures >= this.retries;
    let isSettled = true;
    for (const wire of (this.frame as Frame).wires) isSettled = wire.endTry(now, collided, isLast);
    if (isSettled) this.unload(now);
    else this.failures++;
  }

  /** A queue keeps its turn until it has been found empty. */
  private loadInTurn(now: Time): boolean {
    for (let queue = this.first; queue !== undefined; queue = this.first) {
      this.first = queue.behind;
      if (this.first === undefined) this.last = undefined;
      queue.behind = undefined;
      queue.hasTurn = false;
      if (!this.loadFrom(queue, now)) continue;
      this.serve(queue);
      return true;
    }
    return false;
  }

  private loadFrom(queue: FrameQueue | undefined, now: Time): boolean {
    this.frame = queue?.take(now);
    if (this.frame !== undefined) this.source = queue;
    return this.frame !== undefined;
  }
}
