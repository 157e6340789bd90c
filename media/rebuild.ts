import type { Time } from '../core/time.ts';
import {
  type EncodedVideo,
  ENHANCEMENT_TRACK,
  frameBytes,
  isKeyFrame,
  type VideoMode,
  type VideoRecord,
} from '../core/video.ts';
import { PIECE_FIELDS } from '../services/video/playout-buffer.ts';

/** The headers of an MPEG-4 frame lie within this many bytes. Without them, none of it can be decoded. */
const HEADER_BYTES = 64;

type Range = [start: number, end: number];

/** A frame that a receiver can give to its decoder. */
export interface RebuiltFrame {
  readonly frame: number;
  readonly track: number;
  /** The parts of it that came, in order. */
  readonly ranges: readonly Range[];
  readonly whole: boolean;
  /** How much of its enhancement came without a gap. */
  readonly enhancementBytes: number;
}

/** The frames that can be decoded, in order. MPEG-4 carries on after a gap in a frame; VP8 does not. */
export function rebuild(video: EncodedVideo, mode: VideoMode, { pieces }: VideoRecord): RebuiltFrame[] {
  const spans = new Map<number, RebuiltFrame[][]>();
  for (const [frame, tracks] of gather(pieces)) {
    const enhancement = mode === 'stored' ? tracks[ENHANCEMENT_TRACK] : undefined;
    const enhancementBytes = enhancement ? unbrokenLength(merge(enhancement)) : 0;
    tracks.forEach((parts, track) => {
      if (parts === enhancement) return;
      const ranges = merge(parts);
      const whole = unbrokenLength(ranges) === frameBytes(video, track, frame).length;
      if (!whole && (mode !== 'switched' || unbrokenLength(ranges) < HEADER_BYTES)) return;
      const keyFrame = frame - ((frame % video.frames) % video.keyInterval);
      const span = spans.get(keyFrame) ?? [];
      (span[track] ??= []).push({ frame, track, ranges, whole, enhancementBytes });
      spans.set(keyFrame, span);
    });
  }
  // A receiver changes encoding only at a key frame: it stays with the one that came first after it.
  const frames = [...spans.values()].flatMap((span) =>
    span.reduce((best, other) => ((other[0].frame - best[0].frame || best.length - other.length) <= 0 ? other : best)),
  );
  const firstKeyFrame = frames.findIndex(({ frame }) => isKeyFrame(video, frame));
  return firstKeyFrame < 0 ? [] : frames.slice(firstKeyFrame);
}

export function bytesOf(video: EncodedVideo, { frame, track, ranges, whole }: RebuiltFrame): Uint8Array {
  const bytes = frameBytes(video, track, frame);
  return whole ? bytes : Buffer.concat(ranges.map((range) => bytes.subarray(...range)));
}

/** When the last of a frame's bytes came. A copy of bytes that were already there does not count. */
export function arrivalOf({ pieces }: VideoRecord, rebuilt: RebuiltFrame): Time {
  const parts: Range[] = [];
  for (let index = 0; ; index += PIECE_FIELDS) {
    const [frame, track, start, end, arrival] = pieces.subarray(index, index + PIECE_FIELDS);
    if (frame !== rebuilt.frame || track !== rebuilt.track) continue;
    parts.push([start, end]);
    if (lengthOf(merge(parts)) === lengthOf(rebuilt.ranges)) return arrival;
  }
}

function lengthOf(ranges: readonly Range[]): number {
  return ranges.reduce((sum, [start, end]) => sum + end - start, 0);
}

/** In order of frame, and by track. */
function gather(pieces: Float64Array): [frame: number, tracks: Range[][]][] {
  const frames = new Map<number, Range[][]>();
  for (let index = 0; index < pieces.length; index += PIECE_FIELDS) {
    const [frame, track, start, end] = pieces.subarray(index, index + PIECE_FIELDS);
    const tracks = frames.get(frame) ?? [];
    (tracks[track] ??= []).push([start, end]);
    frames.set(frame, tracks);
  }
  return [...frames].sort(([first], [second]) => first - second);
}

function merge(parts: readonly Range[]): Range[] {
  const ranges: Range[] = [];
  for (const [start, end] of parts.toSorted(([first], [second]) => first - second)) {
    const last = ranges.at(-1);
    if (last !== undefined && start <= last[1]) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  }
  return ranges;
}

function unbrokenLength([[start, end]]: readonly Range[]): number {
  return start === 0 ? end : 0;
}
