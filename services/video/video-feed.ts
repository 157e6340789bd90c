import type { Clock } from '../../core/clock.ts';
import type { Header } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { type EncodedVideo, frameTime, type VideoSource, type VideoSpec } from '../../core/video.ts';
import { FrameDealer, type Outflow } from './frame-dealer.ts';
import { PIECE_HEADER, videoBytesPerSecond } from './payload-format.ts';
import { SendQueue } from './send-queue.ts';

/** Plays an encoded clip into a sender's packets. It sets no timers: it catches up when it is asked for bytes. */
export class VideoFeed implements VideoSource {
  private readonly dealer: FrameDealer;
  /** From group 1. */
  private readonly queues: (SendQueue | undefined)[];
  private nextFrame = 0;
  private oldestUsefulFrame = 0;

  constructor(
    private readonly spec: VideoSpec,
    private readonly video: EncodedVideo,
    private readonly clock: Clock,
    private readonly start: Time,
  ) {
    this.dealer = new FrameDealer(spec, video);
    this.queues = spec.plan.rates?.map(() => new SendQueue(video)) ?? [];
  }

  /** The clip has gone on while nobody watched, and what was missed would come too late and hold up the rest. */
  skipToPresent(): void {
    while (frameTime(this.video, this.nextFrame) < this.clock.now - this.start) this.nextFrame++;
    for (const [index, queue] of this.queues.entries()) this.queues[index] = queue && new SendQueue(this.video);
  }

  take(group: number): Uint8Array {
    const payload = new Uint8Array(this.spec.plan.packetSize - this.spec.plan.headerBytes);
    this.drain(group, payload);
    return payload;
  }

  /** The header of a data packet, with video as its payload unless the protocol sees to that itself. */
  fill(group: number, size: number, header: Header | undefined): Header | undefined {
    const { manual, headerBytes } = this.spec.plan;
    if (manual || header?.payload !== undefined || size <= headerBytes + PIECE_HEADER) return header;
    const payload = new Uint8Array(size - headerBytes);
    const used = this.drain(group, payload);
    return used === 0 ? header : { ...header, payload: payload.subarray(0, used) };
  }

  private drain(group: number, payload: Uint8Array): number {
    const queue = (this.queues[Math.max(0, group - 1)] ??= new SendQueue(this.video));
    queue.meter.add(this.clock.now, payload.length - PIECE_HEADER);
    const elapsed = this.clock.now - this.start;
    while (frameTime(this.video, this.nextFrame) <= elapsed) this.capture(this.nextFrame++);
    return queue.drainInto(payload);
  }

  private capture(frame: number): void {
    const oldestUsefulTime = frameTime(this.video, frame) - this.spec.playoutDelay;
    while (frameTime(this.video, this.oldestUsefulFrame) < oldestUsefulTime) this.oldestUsefulFrame++;
    const { plan } = this.spec;
    const groups = Array.from(this.queues, (queue, index): Outflow | undefined => {
      if (queue === undefined) return undefined;
      queue.discardBefore(this.oldestUsefulFrame);
      const fixed = plan.rates?.[index];
      return { queue, rate: fixed === undefined ? queue.meter.rate(this.clock.now) : videoBytesPerSecond(plan, fixed) };
    });
    this.dealer.deal(frame, groups);
  }
}
