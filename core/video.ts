import { SECOND, type Time } from './time.ts';

/** How a protocol's data groups, counted from 1, can carry video. Video fills packets; it never moves or resizes one. */
export interface VideoPlan {
  /** A receiver takes layers together, from the first up; it takes one of the streams. */
  readonly groups: 'layers' | 'streams';
  /** Each group's own rate on the wire, if the rates never change. Otherwise they are measured. */
  readonly rates?: readonly number[];
  /** The least that the first group is meant to get, if its rate changes. */
  readonly lowestRate?: number;
  readonly packetSize: number;
  /** Bytes of a data packet that are not payload. The default is 40: IP, UDP and RTP. */
  readonly headerBytes?: number;
  /** The protocol calls `host.video` itself, as one that codes over the bytes must. */
  readonly manual?: boolean;
  /** The longest that the protocol keeps bytes that it has taken before they are all on their way. */
  readonly holdBack?: Time;
}

export interface VideoSource {
  /** The payload of a group's next packet, always `packetSize - headerBytes` long. */
  take(group: number): Uint8Array;
}

export interface VideoSink {
  /** Hands over a payload that was received or repaired. Order and duplicates do not matter. */
  put(payload: Uint8Array): void;
}

export type VideoMode = 'temporal' | 'switched' | 'stored';

/** A session's video, with every default filled in. */
export interface VideoSpec {
  readonly plan: Required<Omit<VideoPlan, 'rates'>> & Pick<VideoPlan, 'rates'>;
  readonly mode: VideoMode;
  /** The clip's path among the scenario's files. Undefined for the generated clip. */
  readonly clip: string | undefined;
  readonly width: number;
  /** Undefined for the clip's own. */
  readonly frameRate: number | undefined;
  /** How much of the clip is used, at most. It then loops. */
  readonly length: Time;
  /** From a frame's capture at the sender until it is shown. */
  readonly playoutDelay: Time;
  /** On the wire, in `stored` mode. */
  readonly baseRate: number;
  /** The hosts whose picture is rebuilt. */
  readonly watched: ReadonlySet<number>;
  /** Undefined until the clip has been encoded; packets then carry padding. */
  readonly encoded: EncodedVideo | undefined;
}

export interface PictureFormat {
  readonly width: number;
  readonly height: number;
  /** Frames a second, as a fraction. */
  readonly frameRate: readonly [numerator: number, denominator: number];
}

export interface EncodedVideo extends PictureFormat {
  /** Names the original pictures in the cache. */
  readonly original: string;
  readonly frames: number;
  /** The clip's frames 0, `keyInterval`, 2 × `keyInterval`… are key frames in every track. */
  readonly keyInterval: number;
  /** The temporal layer of each frame of the clip. Empty in `switched` mode. */
  readonly layers: readonly number[];
  /**
   * The bytes of each frame, in each track. `temporal` has one track; `switched` one for each encoding, coarsest
   * first; `stored` the base and the enhancement.
   */
  readonly tracks: readonly (readonly Uint8Array[])[];
}

/** libvpx's limit. */
export const MOST_TEMPORAL_LAYERS = 5;
export const BASE_TRACK = 0;
export const ENHANCEMENT_TRACK = 1;

/** From the session's start until the capture of a frame. Frames are counted on through the clip's loops. */
export function frameTime({ frameRate: [numerator, denominator] }: PictureFormat, frame: number): Time {
  return Math.round(((frame * denominator) / numerator) * SECOND);
}

export function isKeyFrame(video: EncodedVideo, frame: number): boolean {
  return (frame % video.frames) % video.keyInterval === 0;
}

export function frameBytes(video: EncodedVideo, track: number, frame: number): Uint8Array {
  return video.tracks[track][frame % video.frames];
}

/** Bytes `start` to `end` of a frame. */
export interface FramePiece {
  readonly frame: number;
  readonly track: number;
  readonly start: number;
  readonly end: number;
}

/** What a watched receiver got. */
export interface VideoRecord {
  /** Frame, track, start, end and arrival of each piece that came in time, and was byte for byte what had been sent. */
  readonly pieces: Float64Array;
  /** For each visit, the earliest frame that it can have seen whole, in time or not; null if nothing came. */
  readonly firstFrames: readonly (number | null)[];
  readonly lateBytes: number;
  /** Bytes that came in pieces which differed from those sent: a repair went wrong. */
  readonly corruptBytes: number;
}
