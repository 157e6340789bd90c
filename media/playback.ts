import type { FlowSpec } from '../core/network.ts';
import { visitsOf } from '../core/presence.ts';
import { overlap, SECOND, type Time } from '../core/time.ts';
import {
  type EncodedVideo,
  ENHANCEMENT_TRACK,
  frameBytes,
  frameTime,
  isKeyFrame,
  type VideoRecord,
  type VideoSpec,
} from '../core/video.ts';
import { meanWait } from '../results/combine.ts';
import { decode } from './decode.ts';
import { CODECS } from './encode-video.ts';
import { EnhancementCodec } from './enhancement-codec.ts';
import { type TimedFrame, writeIvf } from './ivf.ts';
import { framesPerSecond, pictureSize } from './picture.ts';
import { arrivalOf, bytesOf, rebuild, type RebuiltFrame } from './rebuild.ts';

const GREY = 128;

export interface ShownFrame {
  readonly frame: number;
  /** It is overwritten by the next. */
  readonly picture: Uint8Array;
  /** Undefined if the picture before it stayed on the screen. */
  readonly rebuilt: RebuiltFrame | undefined;
}

export interface Viewing {
  readonly spec: VideoSpec;
  readonly video: EncodedVideo;
  readonly flow: FlowSpec;
  readonly node: number;
  readonly record: VideoRecord;
}

function nextKeyFrame(video: EncodedVideo, from: number): number {
  let frame = from;
  while (!isKeyFrame(video, frame)) frame++;
  return frame;
}

/** What one receiver's screen showed, from the first key frame that it could have had. It is grey until one comes. */
export class Playback {
  /** The frames that are judged, for each visit, and from the first of them all to the last. */
  readonly spans: readonly (readonly [first: number, end: number])[];
  readonly first: number;
  readonly end: number;
  /** From joining until the first picture had arrived, as a mean of the visits. One that had none counts by its length. */
  readonly startupDelay: Time | null;
  private readonly received: readonly RebuiltFrame[];

  constructor(
    private readonly viewing: Viewing,
    warmup: Time,
    runEnd: Time,
  ) {
    const { spec, video, flow, node, record } = viewing;
    const arrived = rebuild(video, spec.mode, record);
    const waits: { time: Time; ended: boolean }[] = [];
    const spans = visitsOf(flow, node).map(([start, stop], visit) => {
      const end = this.framesBefore(Math.min(runEnd, stop) - spec.playoutDelay);
      const firstFrame = record.firstFrames[visit] ?? Infinity;
      let tunedIn = nextKeyFrame(video, Math.min(firstFrame, end));
      const picture = arrived.find(({ frame }) => frame >= firstFrame && isKeyFrame(video, frame));
      const arrival = picture ? arrivalOf(record, picture) : Infinity;
      const ended = arrival >= start && arrival <= stop;
      if (overlap(start, stop, warmup, runEnd) > 0)
        waits.push({ time: (ended ? arrival : Math.min(stop, runEnd)) - start, ended });
      // One whose packets began too late for any picture had a grey screen all along, like one that got none.
      // A visitor that was served at once, and left before the next key frame was due, did not.
      const wasServed = flow.visits?.has(node) && firstFrame <= this.framesBefore(start) + video.keyInterval;
      if (tunedIn >= end && !wasServed) tunedIn = nextKeyFrame(video, this.framesBefore(start));
      return [Math.max(tunedIn, this.framesBefore(warmup)), end] as const;
    });
    this.spans = spans.filter(([first, end]) => first < end);
    this.first = this.spans[0]?.[0] ?? 0;
    this.end = this.spans.at(-1)?.[1] ?? 0;
    this.startupDelay = meanWait(waits);
    const frames = arrived.filter(({ frame }) => frame < this.end);
    const lastKeyFrame = frames.findLastIndex(({ frame }) => frame <= this.first && isKeyFrame(video, frame));
    this.received = frames.slice(Math.max(0, lastKeyFrame));
  }

  /** The stream that the decoder is given, as an IVF file. */
  stream(): Iterable<Uint8Array> {
    return writeIvf(CODECS[this.viewing.spec.mode], this.viewing.video, this.timedFrames());
  }

  async *frames(): AsyncGenerator<ShownFrame> {
    const { received, spans, first, end } = this;
    const { spec, video } = this.viewing;
    const enhancer = spec.mode === 'stored' ? new EnhancementCodec(video) : undefined;
    const picture = new Uint8Array(pictureSize(video)).fill(GREY);
    const decodedFrom = received[0]?.frame ?? end;
    const decoder = decode(CODECS[spec.mode], video, this.timedFrames());
    try {
      for (let frame = Math.min(first, decodedFrom), next = 0, span = 0; frame < end; frame++) {
        if (frame === spans[span][1]) {
          span++;
          picture.fill(GREY);
        }
        const decoded = frame >= decodedFrom ? (await decoder.next()).value : undefined;
        const rebuilt = received[next]?.frame === frame ? received[next++] : undefined;
        if (decoded && rebuilt) {
          picture.set(decoded);
          enhancer?.apply(picture, frameBytes(video, ENHANCEMENT_TRACK, frame).subarray(0, rebuilt.enhancementBytes));
        }
        if (frame >= spans[span][0]) yield { frame, picture, rebuilt: decoded ? rebuilt : undefined };
      }
    } finally {
      await decoder.return();
    }
  }

  private *timedFrames(): Generator<TimedFrame> {
    for (const rebuilt of this.received) {
      yield { index: rebuilt.frame - this.received[0].frame, bytes: bytesOf(this.viewing.video, rebuilt) };
    }
  }

  /** How many frames are captured before `time`. */
  private framesBefore(time: Time): number {
    const { video, flow } = this.viewing;
    let frames = Math.max(0, Math.floor(((time - flow.start) / SECOND) * framesPerSecond(video)));
    while (flow.start + frameTime(video, frames) < time) frames++;
    return frames;
  }
}
