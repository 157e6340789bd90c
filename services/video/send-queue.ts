import { type EncodedVideo, ENHANCEMENT_TRACK, frameBytes, type FramePiece } from '../../core/video.ts';
import { PIECE_HEADER, writePiece } from './payload-format.ts';
import { RateMeter } from './rate-meter.ts';

/**
 * The pieces of frames that wait for one group's packets. They leave in order: an enhancement that waited for later
 * pictures could miss its deadline, and the higher layers' parts of it would then be useless.
 */
export class SendQueue {
  readonly meter = new RateMeter();
  /** The encoding that it carries until the next key frame; undefined while it waits for one. */
  track: number | undefined = undefined;
  private pieces: FramePiece[] = [];

  constructor(private readonly video: EncodedVideo) {}

  /** Bytes that wait, with their headers. */
  get backlog(): number {
    return this.pieces.reduce((sum, { start, end }) => sum + PIECE_HEADER + end - start, 0);
  }

  addPicture(frame: number, track: number): void {
    this.add({ frame, track, start: 0, end: frameBytes(this.video, track, frame).length });
  }

  add(piece: FramePiece): void {
    if (piece.end > piece.start) this.pieces.push(piece);
  }

  discardBefore(frame: number): void {
    while (this.pieces.length > 0 && this.pieces[0].frame < frame) this.pieces.shift();
  }

  discardEnhancements(): void {
    this.pieces = this.pieces.filter(({ track }) => track !== ENHANCEMENT_TRACK);
  }

  /** Moves as much as fits into `payload`, and returns the number of bytes used. */
  drainInto(payload: Uint8Array): number {
    const { pieces } = this;
    let used = 0;
    while (pieces.length > 0 && used + PIECE_HEADER < payload.length) {
      const piece = pieces[0];
      const end = Math.min(piece.end, piece.start + payload.length - used - PIECE_HEADER);
      used = writePiece(payload, used, { ...piece, end }, frameBytes(this.video, piece.track, piece.frame));
      if (end === piece.end) pieces.shift();
      else pieces[0] = { ...piece, start: end };
    }
    return used;
  }
}
