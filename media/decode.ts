import { pipeline } from 'node:stream/promises';
import type { PictureFormat } from '../core/video.ts';
import { EXACT_SCALING, REPEATABLE, startFfmpeg } from './ffmpeg.ts';
import { type Codec, type TimedFrame, writeIvf } from './ivf.ts';
import { pictureSize } from './picture.ts';

/**
 * One picture for each index from 0 to that of the last frame that decodes, and perhaps one more. Where a frame is
 * missing or beyond repair, the picture before it is repeated. Each picture is overwritten by the next.
 */
export async function* decode(
  codec: Codec,
  format: PictureFormat,
  frames: Iterable<TimedFrame>,
): AsyncGenerator<Uint8Array, void> {
  const { width, height, frameRate } = format;
  const { child, exited } = startFfmpeg(
    [
      // Damage is expected, so no share of bad frames is a failure.
      ['-max_error_rate', '1', '-copyts', '-filter_threads', '1'],
      [...REPEATABLE, '-idct', 'simple', '-fflags', '+noparse+nofillin', '-f', 'ivf', '-i', 'pipe:0'],
      ['-vf', `scale=${width}:${height}:${EXACT_SCALING},fps=${frameRate.join('/')}:start_time=0`],
      ['-threads', '1', '-pix_fmt', 'yuv420p', '-f', 'rawvideo', 'pipe:1'],
    ].flat(),
  );
  // If ffmpeg stops reading, `exited` says why.
  pipeline(writeIvf(codec, format, withLastTwice(frames)), child.stdin).catch(() => undefined);
  try {
    const picture = new Uint8Array(pictureSize(format));
    let filled = 0;
    for await (const chunk of child.stdout as AsyncIterable<Buffer>) {
      for (let position = 0; position < chunk.length;) {
        const copied = chunk.copy(picture, filled, position);
        position += copied;
        filled = (filled + copied) % picture.length;
        if (filled === 0) yield picture;
      }
    }
    await exited;
  } finally {
    child.kill('SIGKILL');
  }
}

/** The fps filter gives out a picture only once it has seen the next. */
function* withLastTwice(frames: Iterable<TimedFrame>): Generator<TimedFrame> {
  let last: TimedFrame | undefined;
  for (last of frames) yield last;
  if (last !== undefined) yield { ...last, index: last.index + 1 };
}
