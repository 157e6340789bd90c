import type { FramePiece, VideoSpec } from '../../core/video.ts';

// An RTP payload is a row of pieces of frames, so that small frames share a packet. Each piece has a header, in
// network order: length (16 bits), track (8), frame (32), offset in the frame (32). A length of 0 starts the padding.

export const PIECE_HEADER = 11;

/** Writes a piece at `position`, and returns the position after it. */
export function writePiece(payload: Uint8Array, position: number, piece: FramePiece, frame: Uint8Array): number {
  const header = new DataView(payload.buffer, payload.byteOffset + position, PIECE_HEADER);
  header.setUint16(0, piece.end - piece.start);
  header.setUint8(2, piece.track);
  header.setUint32(3, piece.frame);
  header.setUint32(7, piece.start);
  payload.set(frame.subarray(piece.start, piece.end), position + PIECE_HEADER);
  return position + PIECE_HEADER + piece.end - piece.start;
}

export function* readPieces(payload: Uint8Array): Generator<[FramePiece, Uint8Array]> {
  const view = new DataView(payload.buffer, payload.byteOffset, payload.length);
  for (let position = 0; position + PIECE_HEADER < payload.length;) {
    const length = view.getUint16(position);
    if (length === 0) return;
    const start = view.getUint32(position + 7);
    const piece = {
      track: view.getUint8(position + 2),
      frame: view.getUint32(position + 3),
      start,
      end: start + length,
    };
    position += PIECE_HEADER + length;
    yield [piece, payload.subarray(position - length, position)];
  }
}

/** What a rate on the wire leaves for pieces, if each packet starts a new one. */
export function videoBytesPerSecond({ packetSize, headerBytes }: VideoSpec['plan'], wireRate: number): number {
  return ((wireRate / 8) * (packetSize - headerBytes - PIECE_HEADER)) / packetSize;
}
