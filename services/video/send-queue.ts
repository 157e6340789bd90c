import { type EncodedVideo, frameBytes, type FramePiece } from '../../core/video.ts';
import { PIECE_HEADER, writePiece } from './payload-format.ts';
import { RateMeter } from './rate-meter.ts';

/** The pieces of frames that wait for one group's packets. */
export class SendQueue {
  readonly meter = new RateMeter();
  /** The encoding that it carries until the next key frame; undefined while it waits for one. */
  track: number | undefined = undefined;
  /** Pictures, then enhancements, which may only use the room that pictures leave. */
  private readonly lanes: [FramePiece[], FramePiece[]] = [[], []];

  constructor(private readonly video: EncodedVideo) {}

  /** Bytes that wait, with their headers. */
  get backlog(): number {
    return bytesOf(this.lanes[0]) + bytesOf(this.lanes[1]);
  }

  get pictureBacklog(): number {
    return bytesOf(this.lanes[0]);
  }

  addPicture(frame: number, track: number): void {
    this.add(this.lanes[0], { frame, track, start: 0, end: frameBytes(this.video, track, frame).length });
  }

  addEnhancement(piece: FramePiece): void {
    this.add(this.lanes[1], piece);
  }

  discardBefore(frame: number): void {
    for (const lane of this.lanes) {
      while (lane.length > 0 && lane[0].frame < frame) lane.shift();
    }
  }

  /** Moves as much as fits into `payload`, and returns the number of bytes used. */
  drainInto(payload: Uint8Array): number {
    let used = 0;
    for (const lane of this.lanes) {
      while (lane.length > 0 && used + PIECE_HEADER < payload.length) {
        const piece = lane[0];
        const end = Math.min(piece.end, piece.start + payload.length - used - PIECE_HEADER);
        used = writePiece(payload, used, { ...piece, end }, frameBytes(this.video, piece.track, piece.frame));
        if (end === piece.end) lane.shift();
        else lane[0] = { ...piece, start: end };
      }
    }
    return used;
  }

  private add(lane: FramePiece[], piece: FramePiece): void {
    if (piece.end > piece.start) lane.push(piece);
  }
}

function bytesOf(lane: readonly FramePiece[]): number {
  return lane.reduce((sum, { start, end }) => sum + PIECE_HEADER + end - start, 0);
}
