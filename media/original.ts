import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { fileErrorText, InputError, RunError } from '../core/errors.ts';
import { toSeconds } from '../core/time.ts';
import type { PictureFormat, VideoSpec } from '../core/video.ts';
import { sha256 } from '../results/sha256.ts';
import { HIGHEST_FRAME_RATE } from '../scenario/video-schema.ts';
import { cached, cacheName, cachePath, withScratchFolder } from './cache.ts';
import { EXACT_SCALING, FfmpegFailure, localFile, runFfmpeg } from './ffmpeg.ts';
import { pictureSize } from './picture.ts';

const GENERATED = { seconds: 8, frameRate: 25 };
/** With all its encodings, a clip of this size is about as much as a bundle should carry to every worker. */
const MOST_BYTES = 1_000_000_000;
const FRAME_MARK = 'FRAME\n'.length;
const LONGEST_HEADER = 256;

/** The clip as it is before encoding, which PSNR compares with: a YUV4MPEG file in the cache. */
export class Original implements PictureFormat {
  readonly width: number;
  readonly height: number;
  readonly frameRate: readonly [number, number];
  readonly frames: number;
  /** Makes ffmpeg read it. */
  readonly input: readonly string[];
  private readonly descriptor: number;
  private readonly firstFrame: number;

  constructor(readonly name: string) {
    const path = cachePath(name);
    try {
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw new RunError(`cannot read ${path} in the video cache: ${fileErrorText(error)}; run again`);
    }
    const start = Buffer.alloc(LONGEST_HEADER);
    readSync(this.descriptor, start);
    const [, width, height, ...frameRate] = / W(\d+) H(\d+) F(\d+):(\d+)/.exec(start.toString('latin1')) ?? [];
    this.width = Number(width);
    this.height = Number(height);
    this.frameRate = [Number(frameRate[0]), Number(frameRate[1])];
    this.firstFrame = start.indexOf('\n') + 1;
    this.frames = (fstatSync(this.descriptor).size - this.firstFrame) / (FRAME_MARK + pictureSize(this));
    this.input = ['-f', 'yuv4mpegpipe', '-i', localFile(path)];
  }

  /** Frames are counted on through the clip's loops. */
  read(frame: number, picture: Uint8Array = new Uint8Array(pictureSize(this))): Uint8Array {
    const position = this.firstFrame + (frame % this.frames) * (FRAME_MARK + picture.length) + FRAME_MARK;
    readSync(this.descriptor, picture, 0, picture.length, position);
    return picture;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Scales the clip, or generates one, unless the cache has it. The caller closes it. */
export async function makeOriginal(spec: VideoSpec, clip: Uint8Array | undefined, ffmpeg: string): Promise<Original> {
  const recipe = clip === undefined ? generation(spec) : conversion(spec);
  const name = cacheName([ffmpeg, recipe, clip && sha256(clip)], 'y4m');
  let wasCached = true;
  await cached(name, async (path) => {
    wasCached = false;
    const output = ['-pix_fmt', 'yuv420p', '-fs', `${MOST_BYTES}`, '-f', 'yuv4mpegpipe', localFile(path)];
    if (clip === undefined) await runFfmpeg([...recipe, ...output]);
    else await convert(clip, spec.clip ?? '', [...recipe, ...output]);
  });
  const original = new Original(name);
  const bytes = original.frames * (FRAME_MARK + pictureSize(original));
  if (Number.isInteger(original.frames) && bytes > 0 && bytes + LONGEST_HEADER < MOST_BYTES) return original;
  original.close();
  await rm(cachePath(name), { force: true });
  if (bytes + LONGEST_HEADER >= MOST_BYTES) {
    throw new InputError(`its pictures pass the limit of ${MOST_BYTES / 1e6} MB; lower width or length`);
  }
  if (wasCached) return makeOriginal(spec, clip, ffmpeg);
  throw new InputError('the clip gives no picture; raise length, or use another clip');
}

/** A zoom into the Mandelbrot set, softened as a lens would: it has both motion and detail. */
function generation({ width, frameRate = GENERATED.frameRate, length }: VideoSpec): string[] {
  const size = `${width}x${2 * Math.round((width * 9) / 32)}`;
  const zoom = `maxiter=200:end_scale=0.1:end_pts=${frameRate * GENERATED.seconds}`;
  return [
    ['-f', 'lavfi', '-i', `mandelbrot=size=${size}:rate=${frameRate}:${zoom}`],
    ['-t', Math.min(GENERATED.seconds, toSeconds(length)).toFixed(6)],
    ['-vf', `scale=${EXACT_SCALING},format=yuv420p,convolution='1 2 1 2 4 2 1 2 1':0rdiv=1/16`],
  ].flat();
}

function conversion({ width, frameRate, length }: VideoSpec): string[] {
  const size = `w='max(16,2*trunc(min(${width},iw*sar)/2))':h='max(16,2*round(ow/dar/2))'`;
  return [
    ['-map', '0:v:0', '-t', toSeconds(length).toFixed(6), '-vf'],
    `setpts=PTS-STARTPTS,fps='${frameRate ?? `min(source_fps,${HIGHEST_FRAME_RATE})`}':eof_action=pass,` +
      `scale=${size}:out_range=limited:${EXACT_SCALING},setsar=1`,
  ].flat();
}

/** ffmpeg reads a copy under a name of ours, and may open nothing but local files, whatever the clip refers to. */
async function convert(clip: Uint8Array, name: string, args: readonly string[]): Promise<void> {
  const extension = /^\.[a-z\d]{1,8}$/i.test(extname(name)) ? extname(name) : '';
  await withScratchFolder(async (folder) => {
    const path = join(folder, `clip${extension}`);
    await writeFile(path, clip);
    try {
      await runFfmpeg(['-protocol_whitelist', 'file', '-flags', '+bitexact', '-i', localFile(path), ...args]);
    } catch (error) {
      if (!(error instanceof FfmpegFailure)) throw error;
      const reason = error.complaint
        .split('\n')[0]
        .replace(`${localFile(path)}: `, '')
        .replace(/^\[.*?] /, '');
      throw new InputError(`ffmpeg finds no video in ${basename(name)} (${reason}); use another clip`);
    }
  });
}
