import { toSeconds } from '../../core/time.ts';
import {
  BASE_TRACK,
  type EncodedVideo,
  ENHANCEMENT_TRACK,
  frameBytes,
  frameTime,
  isKeyFrame,
  type VideoSpec,
} from '../../core/video.ts';
import { PIECE_HEADER } from './payload-format.ts';
import type { SendQueue } from './send-queue.ts';

export interface Outflow {
  readonly queue: SendQueue;
  /** Bytes a second; 0 if that is not known yet. */
  readonly rate: number;
}

/** An enhancement is cut so as to work off a backlog in this many seconds. */
const CATCH_UP_SECONDS = 1;

/** Decides which bytes of each new frame go to which group. */
export class FrameDealer {
  /** Seconds of backlog beyond which frames are skipped. The other half of the playout delay is the network's. */
  private readonly longestWait: number;
  /** Seconds of backlog to aim at, so that packets leave full. */
  private readonly usualWait: number;
  private readonly frameSeconds: number;
  /** From the latest key frame to the next: the frames, and their bytes in each track. */
  private span = { frames: 1, bytes: [0] };

  constructor(
    private readonly spec: VideoSpec,
    private readonly video: EncodedVideo,
  ) {
    this.longestWait = toSeconds(spec.playoutDelay - spec.plan.holdBack) / 2;
    this.usualWait = this.longestWait / 4;
    this.frameSeconds = toSeconds(frameTime(video, 1));
  }

  /** `groups` starts with group 1, and has holes for those that have sent nothing yet. */
  deal(frame: number, groups: readonly (Outflow | undefined)[]): void {
    if (isKeyFrame(this.video, frame)) this.measureSpan(frame);
    const { mode, plan } = this.spec;
    if (mode === 'temporal') return this.dealTemporal(frame, groups);
    if (mode === 'stored' && plan.groups === 'layers') return this.dealStored(frame, groups);
    for (const stream of groups) {
      if (stream === undefined) continue;
      if (mode === 'stored') this.dealStored(frame, [stream]);
      else this.dealPicture(frame, stream, () => this.finestThatFits(stream));
    }
  }

  private dealTemporal(frame: number, layers: readonly (Outflow | undefined)[]): void {
    const layer = layers[this.video.layers[frame % this.video.frames] - 1];
    if (layer === undefined) return;
    if (isKeyFrame(this.video, frame) || !this.isOverloaded(layer)) layer.queue.addPicture(frame, BASE_TRACK);
  }

  /** Each layer carries the enhancement on from where the layer below it was cut. */
  private dealStored(frame: number, layers: readonly (Outflow | undefined)[]): void {
    const { length } = frameBytes(this.video, ENHANCEMENT_TRACK, frame);
    let start = 0;
    for (const [index, layer] of layers.entries()) {
      if (layer === undefined) return;
      if (this.isOverloaded(layer)) layer.queue.discardEnhancements();
      const spare = layer.rate + (layer.rate * this.usualWait - layer.queue.backlog) / CATCH_UP_SECONDS;
      let room = spare * this.frameSeconds - PIECE_HEADER;
      if (index === 0) {
        this.dealPicture(frame, layer, () => BASE_TRACK);
        room -= this.span.bytes[BASE_TRACK] / this.span.frames;
      }
      const end = Math.min(length, start + Math.max(0, Math.floor(room)));
      layer.queue.add({ frame, track: ENHANCEMENT_TRACK, start, end });
      start = end;
    }
  }

  /** Frames that follow a skipped one could not be decoded, so they are skipped too, up to the next key frame. */
  private dealPicture(frame: number, outflow: Outflow, chooseTrack: () => number): void {
    const { queue } = outflow;
    if (isKeyFrame(this.video, frame)) queue.track = chooseTrack();
    else if (this.isOverloaded(outflow)) queue.track = undefined;
    if (queue.track !== undefined) queue.addPicture(frame, queue.track);
  }

  private finestThatFits({ queue, rate }: Outflow): number {
    const room = rate * (this.span.frames * this.frameSeconds + this.usualWait) - queue.backlog;
    return Math.max(
      0,
      this.span.bytes.findLastIndex((bytes) => bytes <= room),
    );
  }

  private isOverloaded({ queue, rate }: Outflow): boolean {
    return rate > 0 && queue.backlog > rate * this.longestWait;
  }

  private measureSpan(keyFrame: number): void {
    const first = keyFrame % this.video.frames;
    const end = Math.min(this.video.frames, first + this.video.keyInterval);
    const bytes = this.video.tracks.map((track) =>
      track.slice(first, end).reduce((sum, frame) => sum + PIECE_HEADER + frame.length, 0),
    );
    this.span = { frames: end - first, bytes };
  }
}
