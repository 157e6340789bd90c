import type { PictureFormat } from '../core/video.ts';

// A picture is 8-bit YUV 4:2:0: the luma plane, then two chroma planes of half its width and height.

const PEAK = 255;
/** Stands for the infinite PSNR of a perfect picture, which JSON cannot hold. */
const HIGHEST_PSNR = 100;

export function pictureSize({ width, height }: PictureFormat): number {
  return (width * height * 3) / 2;
}

export function framesPerSecond({ frameRate: [numerator, denominator] }: PictureFormat): number {
  return numerator / denominator;
}

/** What ffmpeg must be told to read bare pictures from its standard input. */
export function rawInput({ width, height, frameRate }: PictureFormat): string[] {
  const size = `${width}x${height}`;
  return ['-f', 'rawvideo', '-pix_fmt', 'yuv420p', '-s', size, '-framerate', frameRate.join('/'), '-i', 'pipe:0'];
}

interface PictureError {
  /** Mean squared error of the luma plane, and of all samples. */
  readonly luma: number;
  readonly all: number;
}

export function pictureError({ width, height }: PictureFormat, shown: Uint8Array, original: Uint8Array): PictureError {
  const lumaSize = width * height;
  const luma = squaredError(shown, original, 0, lumaSize);
  const chroma = squaredError(shown, original, lumaSize, original.length);
  return { luma: luma / lumaSize, all: (luma + chroma) / original.length };
}

export function psnrOf(meanSquaredError: number): number {
  return Math.min(HIGHEST_PSNR, (10 * Math.log((PEAK * PEAK) / meanSquaredError)) / Math.LN10);
}

function squaredError(first: Uint8Array, second: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let index = start; index < end; index++) {
    const difference = first[index] - second[index];
    sum += difference * difference;
  }
  return sum;
}
