import type { SampleFrame } from '../results/video-result.ts';
import { runFfmpeg } from './ffmpeg.ts';
import type { Original } from './original.ts';
import { rawInput } from './picture.ts';

/** Shares of the way through. */
const PLACES = [0.2, 0.5, 0.8];
const JPEG_END = Buffer.from([0xff, 0xd9]);

interface Sample {
  readonly frame: number;
  readonly time: number;
  readonly psnr: number;
  readonly picture: Uint8Array;
}

/** Keeps a few pictures for the report: some at fixed places, and the worst. */
export class SampleFrames {
  private readonly wanted: ReadonlySet<number>;
  private readonly kept: Sample[] = [];
  private worst: Sample | undefined = undefined;

  constructor(first: number, end: number) {
    this.wanted = new Set(PLACES.map((place) => first + Math.floor(place * (end - first))));
  }

  consider(sample: Sample): void {
    const isWorst = sample.psnr < (this.worst?.psnr ?? Infinity);
    if (!isWorst && !this.wanted.has(sample.frame)) return;
    const copy = { ...sample, picture: sample.picture.slice() };
    if (isWorst) this.worst = copy;
    if (this.wanted.has(sample.frame)) this.kept.push(copy);
  }

  async compress(original: Original): Promise<SampleFrame[]> {
    const samples = [...new Set([...this.kept, ...(this.worst ? [this.worst] : [])])];
    const pictures = Buffer.concat(samples.flatMap(({ frame, picture }) => [original.read(frame), picture]));
    const options = ['-c:v', 'mjpeg', '-pix_fmt', 'yuvj420p', '-q:v', '3', '-f', 'image2pipe', 'pipe:1'];
    const images = await runFfmpeg([...rawInput(original), ...options], pictures);
    let position = 0;
    const nextImage = (): string =>
      images.toString('base64', position, (position = images.indexOf(JPEG_END, position) + JPEG_END.length));
    return samples.map((sample) => {
      const { time, psnr } = sample;
      return { time, psnr, worst: sample === this.worst, original: nextImage(), shown: nextImage() };
    });
  }
}
