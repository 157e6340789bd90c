// What every message on the bus looks like. Releases recognise each other through this layout, so it never changes.
import { crc32 } from 'node:zlib';

const MAGIC = 0x4c;
const At = { checksum: 0, magic: 4, kind: 5, from: 6, session: 8, channel: 14, number: 18, index: 24, count: 28 };
export const HEADER_BYTES = 32;

export const FrameKind = { note: 0, chunk: 1, request: 2 } as const;

export interface Frame {
  readonly kind: number;
  /** The sender's address. */
  readonly from: number;
  /** 48 bits that tell an attempt from the one before it, and from an earlier run with the same id. */
  readonly session: number;
  /** Which message a chunk belongs to or a request asks for; 0 in a note. */
  readonly channel: number;
  readonly number: number;
  /** Chunk `index` of `count`, or a request for the chunks from `index` on. */
  readonly index: number;
  readonly count: number;
  readonly body: Uint8Array;
}

/** The checksum covers the subject too, so a frame counts only where it was sent. */
export function writeFrame(
  subject: string,
  { kind, from, session, channel, number, index, count, body }: Frame,
): Uint8Array {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + body.length);
  bytes[At.magic] = MAGIC;
  bytes[At.kind] = kind;
  bytes.writeUInt16LE(from, At.from);
  bytes.writeUIntLE(session, At.session, 6);
  bytes.writeInt32LE(channel, At.channel);
  bytes.writeUIntLE(number, At.number, 6);
  bytes.writeUInt32LE(index, At.index);
  bytes.writeUInt32LE(count, At.count);
  bytes.set(body, HEADER_BYTES);
  bytes.writeUInt32LE(checksumOf(subject, bytes), At.checksum);
  return bytes;
}

/** Undefined for anything that is not a whole, unchanged frame. */
export function readFrame(subject: string, data: Uint8Array): Frame | undefined {
  if (data.length < HEADER_BYTES || data[At.magic] !== MAGIC) return undefined;
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  if (bytes.readUInt32LE(At.checksum) !== checksumOf(subject, bytes)) return undefined;
  return {
    kind: bytes[At.kind],
    from: bytes.readUInt16LE(At.from),
    session: bytes.readUIntLE(At.session, 6),
    channel: bytes.readInt32LE(At.channel),
    number: bytes.readUIntLE(At.number, 6),
    index: bytes.readUInt32LE(At.index),
    count: bytes.readUInt32LE(At.count),
    body: bytes.subarray(HEADER_BYTES),
  };
}

function checksumOf(subject: string, frame: Uint8Array): number {
  return crc32(frame.subarray(At.magic), crc32(subject));
}
