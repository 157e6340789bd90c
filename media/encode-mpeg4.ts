import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withScratchFolder } from './cache.ts';
import { localFile, REPEATABLE, runFfmpeg } from './ffmpeg.ts';
import type { Original } from './original.ts';

/** Coarsest first. Each gives about 1.5 times the rate of the one before. */
const QUANTISERS = [31, 22, 16, 11, 8, 6, 4, 3, 2, 1];
/** Bytes between resynchronisation markers, at which a decoder carries on after a lost packet. */
const SLICE_BYTES = 250;
const START_CODE = Buffer.from([0, 0, 1]);
const PICTURE_START_CODE = Buffer.from([0, 0, 1, 0xb6]);

/** The clip at each quantiser, with key frames in the same places, so that a sender can switch there. */
export async function encodeMpeg4(original: Original, keyInterval: number): Promise<Uint8Array[][]> {
  return withScratchFolder(async (folder) => {
    const paths = QUANTISERS.map((quantiser) => join(folder, `${quantiser}.m4v`));
    const outputs = QUANTISERS.flatMap((quantiser, index) => [
      [...REPEATABLE, '-c:v', 'mpeg4', '-dct', 'int', '-idct', 'simple'],
      ['-qmin', '1', '-q:v', `${quantiser}`, '-ps', `${SLICE_BYTES}`],
      ['-g', `${keyInterval}`, '-bf', '0', '-sc_threshold', '1000000000', '-f', 'm4v', localFile(paths[index])],
    ]);
    await runFfmpeg([...original.input, ...outputs.flat()]);
    return Promise.all(paths.map(async (path) => splitFrames(await readFile(path))));
  });
}

/** A frame ends at the first start code after its picture's, so a key frame keeps the headers before it. */
function splitFrames(stream: Buffer): Uint8Array[] {
  const frames = [];
  for (let start = 0; start < stream.length;) {
    const picture = stream.indexOf(PICTURE_START_CODE, start);
    if (picture < 0) break;
    const next = stream.indexOf(START_CODE, picture + PICTURE_START_CODE.length);
    const end = next < 0 ? stream.length : next;
    frames.push(stream.subarray(start, end));
    start = end;
  }
  return frames;
}
