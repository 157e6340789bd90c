import type { PictureFormat } from '../core/video.ts';
import { describeFfmpeg, type FfmpegProcess, localFile, startFfmpeg } from './ffmpeg.ts';
import { rawInput } from './picture.ts';

export interface FilmFormat {
  readonly extension: string;
  readonly options: readonly string[];
}

/** Browsers play either. */
const H264 = {
  extension: 'mp4',
  options: ['-c:v', 'libx264', '-preset', 'superfast', '-crf', '18', '-movflags', '+faststart'],
};
const VP8 = {
  extension: 'webm',
  options: ['-c:v', 'libvpx', '-deadline', 'realtime', '-cpu-used', '-8', '-crf', '6', '-b:v', '8M'],
};

export async function chooseFilmFormat(): Promise<FilmFormat> {
  return (await describeFfmpeg()).includes('--enable-libx264') ? H264 : VP8;
}

/** Records pictures as a file that plays. */
export class Film {
  private readonly ffmpeg: FfmpegProcess;

  constructor(path: string, format: PictureFormat, { options }: FilmFormat) {
    this.ffmpeg = startFfmpeg([...rawInput(format), '-threads', '1', ...options, localFile(path)]);
  }

  /** Once it is done, the picture may be overwritten. */
  add(picture: Uint8Array): Promise<void> {
    return new Promise((resolve) => this.ffmpeg.child.stdin.write(picture, () => resolve()));
  }

  close(): Promise<void> {
    this.ffmpeg.child.stdin.end();
    return this.ffmpeg.exited;
  }
}
