import type { PictureFormat } from '../core/video.ts';

// IVF is libvpx's container: a header of 32 bytes, then each frame after its size and its timestamp.

const FILE_HEADER = 32;
const FRAME_HEADER = 12;

export type Codec = 'vp8' | 'mpeg4';
const FOURCC: Record<Codec, string> = { vp8: 'VP80', mpeg4: 'FMP4' };

/** A frame, and how many frames after the first it is shown. */
export interface TimedFrame {
  readonly index: number;
  readonly bytes: Uint8Array;
}

export function* writeIvf(codec: Codec, format: PictureFormat, frames: Iterable<TimedFrame>): Generator<Uint8Array> {
  const header = Buffer.alloc(FILE_HEADER);
  header.write('DKIF');
  header.writeUInt16LE(FILE_HEADER, 6);
  header.write(FOURCC[codec], 8);
  header.writeUInt16LE(format.width, 12);
  header.writeUInt16LE(format.height, 14);
  header.writeUInt32LE(format.frameRate[0], 16);
  header.writeUInt32LE(format.frameRate[1], 20);
  yield header;
  for (const { index, bytes } of frames) {
    const frame = Buffer.alloc(FRAME_HEADER + bytes.length);
    frame.writeUInt32LE(bytes.length);
    frame.writeUInt32LE(index, 4);
    frame.set(bytes, FRAME_HEADER);
    yield frame;
  }
}

export function readIvf(file: Buffer): Uint8Array[] {
  const frames = [];
  for (let position = FILE_HEADER; position < file.length;) {
    const size = file.readUInt32LE(position);
    position += FRAME_HEADER + size;
    frames.push(file.subarray(position - size, position));
  }
  return frames;
}
