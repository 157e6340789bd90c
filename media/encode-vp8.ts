import type { PictureFormat } from '../core/video.ts';
import { PIECE_HEADER } from '../services/video/payload-format.ts';
import { EXACT_SCALING, REPEATABLE, runFfmpeg } from './ffmpeg.ts';
import { readIvf } from './ivf.ts';
import type { Original } from './original.ts';
import { framesPerSecond } from './picture.ts';

// libvpx's flags for one frame (vp8cx.h): which of VP8's three reference pictures it may not use or replace.
const NO_USE = { golden: 1 << 17, alternate: 1 << 21 };
const NO_REPLACE = { last: 1 << 18, golden: 1 << 22, alternate: 1 << 23 };
/** By layer. No frame uses a reference that a higher layer replaces. */
const LAYER_FLAGS = [
  NO_USE.golden | NO_USE.alternate | NO_REPLACE.golden | NO_REPLACE.alternate,
  NO_USE.golden | NO_USE.alternate | NO_REPLACE.last | NO_REPLACE.alternate,
  NO_USE.alternate | NO_REPLACE.last | NO_REPLACE.golden,
  NO_REPLACE.last | NO_REPLACE.golden,
  NO_REPLACE.last | NO_REPLACE.golden | NO_REPLACE.alternate,
];
/** Rate control is loose, so it aims below what a layer can carry. */
const HEADROOM = 0.9;
const ATTEMPTS = 4;
const MACROBLOCK_SIDE = 16;
/** The most of the first layer's bytes that its key frames may take, in percent. */
const KEY_FRAME_SHARE = 50;

interface Vp8Stream {
  readonly frames: Uint8Array[];
  readonly keyInterval: number;
  /** Of each frame, from 1. */
  readonly layers: number[];
  readonly fits: boolean;
}

/** One layer for an enhancement to build on. If it cannot fit at full size it is shrunk, and decoding enlarges it. */
export async function encodeVp8Base(original: Original, capacity: number): Promise<Vp8Stream> {
  for (let shrink = 1; ; shrink *= 2) {
    const stream = await encodeVp8(original, [capacity], shrink);
    if (stream.fits || Math.min(original.width, original.height) / shrink < 2 * MACROBLOCK_SIDE) return stream;
  }
}

/** Temporal layers, each of which doubles the frame rate. `capacities` are their own bytes a second. */
export async function encodeVp8(original: Original, capacities: readonly number[], shrink = 1): Promise<Vp8Stream> {
  const period = 1 << (capacities.length - 1);
  const pattern = Array.from({ length: period }, (_, index) =>
    index === 0 ? 1 : capacities.length - Math.log2(index & -index),
  );
  const keyInterval = Math.ceil(framesPerSecond(original) / period) * period;
  const layers = Array.from({ length: original.frames }, (_, index) => pattern[index % period]);
  let targets = capacities.map((capacity) => capacity * HEADROOM);
  for (let attempt = 1; ; attempt++) {
    const frames = readIvf(await runFfmpeg(commandFor(original, shrink, targets, pattern, keyInterval)));
    const loads = layerRates(original, frames, layers).map((rate, index) => rate / capacities[index]);
    const fits = loads.every((load) => load <= 1);
    if (fits || attempt === ATTEMPTS) return { frames, keyInterval, layers, fits };
    targets = targets.map((target, index) => (loads[index] > 1 ? (target * HEADROOM) / loads[index] : target));
  }
}

/** The bytes a second that each layer needs. */
export function layerRates(format: PictureFormat, frames: readonly Uint8Array[], layers: readonly number[]): number[] {
  const rates: number[] = [];
  frames.forEach(({ length }, index) => {
    const layer = layers[index] - 1;
    rates[layer] = (rates[layer] ?? 0) + ((length + PIECE_HEADER) * framesPerSecond(format)) / frames.length;
  });
  return Array.from(rates, (rate = 0) => rate);
}

function commandFor(
  original: Original,
  shrink: number,
  targets: number[],
  pattern: number[],
  keyInterval: number,
): string[] {
  let total = 0;
  const kilobits = targets.map((target) => (total += Math.max(1, Math.floor((target * 8) / 1000))));
  const keyFramePercent = (KEY_FRAME_SHARE * keyInterval) / pattern.length;
  return [
    [...original.input, ...REPEATABLE, '-c:v', 'libvpx', '-deadline', 'good', '-cpu-used', '4'],
    ['-lag-in-frames', '0', '-auto-alt-ref', '0', '-error-resilient', 'default', '-qmin', '0', '-qmax', '63'],
    ['-g', `${keyInterval}`, '-keyint_min', `${keyInterval}`, '-max-intra-rate', `${keyFramePercent}`],
    ['-b:v', '-minrate', '-maxrate', '-bufsize'].flatMap((option) => [option, `${total}k`]),
    targets.length > 1 ? layering(kilobits, pattern) : ['-vf', `scale=iw/${shrink}:ih/${shrink}:${EXACT_SCALING}`],
    ['-f', 'ivf', 'pipe:1'],
  ].flat();
}

/** ffmpeg has ready patterns for three layers at most, so each frame is given its flags as metadata. */
function layering(cumulativeKilobits: number[], pattern: number[]): string[] {
  const period = pattern.length;
  const flags = pattern.map(
    (layer, index) => `metadata=add:vp8-flags:${LAYER_FLAGS[layer - 1]}:enable='eq(mod(n,${period}),${index})'`,
  );
  const parameters = [
    `ts_number_layers=${cumulativeKilobits.length}`,
    `ts_target_bitrate=${cumulativeKilobits}`,
    `ts_rate_decimator=${cumulativeKilobits.map((_, index) => period >> index)}`,
    `ts_periodicity=${period}`,
    `ts_layer_id=${pattern.map((layer) => layer - 1)}`,
  ];
  return ['-vf', flags.join(','), '-ts-parameters', parameters.join(':')];
}
