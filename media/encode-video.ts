import { RunError } from '../core/errors.ts';
import { type EncodedVideo, MOST_TEMPORAL_LAYERS, type VideoMode, type VideoSpec } from '../core/video.ts';
import { videoBytesPerSecond } from '../services/video/payload-format.ts';
import { decode } from './decode.ts';
import { encodeMpeg4 } from './encode-mpeg4.ts';
import { encodeVp8, encodeVp8Base } from './encode-vp8.ts';
import { EnhancementCodec } from './enhancement-codec.ts';
import type { Codec } from './ivf.ts';
import type { Original } from './original.ts';
import { framesPerSecond } from './picture.ts';

export const CODECS: Record<VideoMode, Codec> = { temporal: 'vp8', switched: 'mpeg4', stored: 'vp8' };

/** The bytes a second that each layer of VP8 may take. */
export function layerCapacities({ mode, plan, baseRate }: VideoSpec): number[] {
  const rates = { temporal: plan.rates?.slice(0, MOST_TEMPORAL_LAYERS) ?? [], switched: [], stored: [baseRate] };
  return rates[mode].map((rate) => videoBytesPerSecond(plan, rate));
}

export async function encodeVideo(original: Original, mode: VideoMode, capacities: number[]): Promise<EncodedVideo> {
  const { name, width, height, frameRate, frames } = original;
  const encoded = await encodeTracks(original, mode, capacities);
  const short = encoded.tracks.find((track) => track.length !== frames);
  if (short !== undefined) throw new RunError(`ffmpeg encoded ${short.length} of the clip's ${frames} frames`);
  return { original: name, width, height, frameRate, frames, ...encoded };
}

async function encodeTracks(
  original: Original,
  mode: VideoMode,
  capacities: number[],
): Promise<Pick<EncodedVideo, 'keyInterval' | 'layers' | 'tracks'>> {
  if (mode === 'switched') {
    const keyInterval = Math.ceil(framesPerSecond(original));
    return { keyInterval, layers: [], tracks: await encodeMpeg4(original, keyInterval) };
  }
  if (mode === 'stored') {
    const { frames, keyInterval, layers } = await encodeVp8Base(original, capacities[0]);
    return { keyInterval, layers, tracks: [frames, await enhance(original, frames)] };
  }
  const { frames, keyInterval, layers } = await encodeVp8(original, capacities);
  return { keyInterval, layers, tracks: [frames] };
}

async function enhance(original: Original, base: readonly Uint8Array[]): Promise<Uint8Array[]> {
  const codec = new EnhancementCodec(original);
  const enhancements: Uint8Array[] = [];
  const frames = base.map((bytes, index) => ({ index, bytes }));
  for await (const picture of decode(CODECS.stored, original, frames)) {
    enhancements.push(codec.encode(original.read(enhancements.length), picture));
    if (enhancements.length === base.length) break;
  }
  return enhancements;
}
