import type { Clock } from '../../core/clock.ts';
import type { Time } from '../../core/time.ts';
import {
  type EncodedVideo,
  ENHANCEMENT_TRACK,
  frameBytes,
  type FramePiece,
  frameTime,
  type VideoRecord,
  type VideoSink,
} from '../../core/video.ts';
import { readPieces } from './payload-format.ts';

export const PIECE_FIELDS = 5;

/**
 * Notes which bytes reach a receiver before their frame is shown. It compares them with those that were sent, and
 * so need keep only their places: an hour of video takes megabytes, not gigabytes.
 */
export class PlayoutBuffer implements VideoSink {
  private readonly pieces: number[] = [];
  private readonly firstFrames: (number | null)[] = [];
  private lateBytes = 0;
  private corruptBytes = 0;

  constructor(
    private readonly video: EncodedVideo,
    private readonly clock: Clock,
    /** When frame 0 is shown. */
    private readonly playoutStart: Time,
  ) {}

  beginVisit(): void {
    this.firstFrames.push(null);
  }

  put(payload: Uint8Array): void {
    const { firstFrames } = this;
    const visit = firstFrames.length - 1;
    for (const [piece, bytes] of readPieces(payload)) {
      if (!this.isIntact(piece, bytes)) {
        this.corruptBytes += bytes.length;
        continue;
      }
      firstFrames[visit] = Math.min(
        firstFrames[visit] ?? Infinity,
        this.opensFrame(piece) ? piece.frame : piece.frame + 1,
      );
      if (this.clock.now > this.playoutStart + frameTime(this.video, piece.frame)) this.lateBytes += bytes.length;
      else this.keep(piece);
    }
  }

  record(): VideoRecord {
    const { lateBytes, corruptBytes } = this;
    return { pieces: Float64Array.from(this.pieces), firstFrames: [...this.firstFrames], lateBytes, corruptBytes };
  }

  /** An enhancement follows its frame's base, which the receiver may have joined too late for. */
  private opensFrame({ track, start }: FramePiece): boolean {
    const isSwitched = this.video.layers.length === 0;
    return start === 0 && (isSwitched || track !== ENHANCEMENT_TRACK);
  }

  private isIntact({ frame, track, start, end }: FramePiece, bytes: Uint8Array): boolean {
    if (track >= this.video.tracks.length || bytes.length !== end - start) return false;
    const sent = frameBytes(this.video, track, frame);
    for (let index = 0; index < bytes.length; index++) if (bytes[index] !== sent[start + index]) return false;
    return true;
  }

  private keep({ frame, track, start, end }: FramePiece): void {
    const { pieces } = this;
    const last = pieces.length - PIECE_FIELDS;
    const continuesLast =
      last >= 0 && pieces[last] === frame && pieces[last + 1] === track && pieces[last + 3] === start;
    if (continuesLast) pieces.splice(last + 3, 2, end, this.clock.now);
    else pieces.push(frame, track, start, end, this.clock.now);
  }
}
