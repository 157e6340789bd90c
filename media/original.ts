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
const RAW_FRAMES = /\.(yuv|i420|nv12|rgb|raw|q?cif)$/i;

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
  const recipe = clip === undefined ? generation(spec) : conversion(spec, spec.frameRate ?? 'its own');
  const name = cacheName([ffmpeg, recipe, clip && sha256(clip)], 'y4m');
  let wasCached = true;
  await cached(name, async (path) => {
    wasCached = false;
    const output = ['-pix_fmt', 'yuv420p', '-fs', `${MOST_BYTES}`, '-f', 'yuv4mpegpipe', localFile(path)];
    if (clip === undefined) await runFfmpeg([...recipe, ...output]);
    else await convert(clip, spec, output);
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

function conversion({ width, length }: VideoSpec, frameRate: number | string): string[] {
  const size = `w='max(16,2*trunc(min(${width},iw*sar)/2))':h='max(16,2*round(ow/dar/2))'`;
  return [
    ['-map', '0:v:0', '-t', toSeconds(length).toFixed(6), '-vf'],
    `setpts=PTS-STARTPTS,fps='${frameRate}':eof_action=pass,` +
      `scale=${size}:out_range=limited:${EXACT_SCALING},setsar=1`,
  ].flat();
}

/** ffmpeg reads a copy under a name of ours, and may open nothing but local files, whatever the clip refers to. */
async function convert(clip: Uint8Array, spec: VideoSpec, output: readonly string[]): Promise<void> {
  const name = basename(spec.clip ?? '');
  const extension = /^\.[a-z\d]{1,8}$/i.test(extname(name)) ? extname(name) : '';
  await withScratchFolder(async (folder) => {
    const path = join(folder, `clip${extension}`);
    await writeFile(path, clip);
    const input = ['-protocol_whitelist', 'file', '-flags', '+bitexact', '-i', localFile(path)];
    const refuse = (explain: (reason: string) => string) => (error: unknown) => {
      if (!(error instanceof FfmpegFailure)) throw error;
      const [firstLine] = error.complaint.split('\n');
      throw new InputError(explain(firstLine.replace(`${localFile(path)}: `, '').replace(/^\[.*?] /, '')));
    };
    const ownRate = await frameRateOf(input).catch(refuse((reason) => whyUnreadable(name, reason)));
    await runFfmpeg([...input, ...conversion(spec, spec.frameRate ?? ownRate), ...output]).catch(
      refuse((reason) => `ffmpeg cannot convert ${name} (${reason}); use another clip, or ffmpeg 4.4 or later`),
    );
  });
}

/** As a fraction, from the header of one converted frame: before ffmpeg 5, the fps filter cannot ask for it. */
async function frameRateOf(input: readonly string[]): Promise<string> {
  const oneFrame = ['-map', '0:v:0', '-frames:v', '1', '-s', '16x16', '-pix_fmt', 'yuv420p'];
  const header = await runFfmpeg([...input, ...oneFrame, '-f', 'yuv4mpegpipe', 'pipe:1']);
  const [, frames, seconds] = / F(\d+):(\d+)/.exec(header.toString('latin1')) ?? [];
  return Number(frames) / Number(seconds) < HIGHEST_FRAME_RATE ? `${frames}/${seconds}` : `${HIGHEST_FRAME_RATE}`;
}

function whyUnreadable(name: string, reason: string): string {
  if (!RAW_FRAMES.test(name)) return `ffmpeg finds no video in ${name} (${reason}); use another clip`;
  const size = /\d{2,4}x\d{2,4}/.exec(name)?.[0] ?? (/qcif/i.test(name) ? '176x144' : '352x288');
  const command = `ffmpeg -f rawvideo -pixel_format yuv420p -video_size ${size} -framerate 30 -i ${name} clip.y4m`;
  return `${name} is raw frames, which do not say their size or rate; give them a header, with the right values: ${command}`;
}
