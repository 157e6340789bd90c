import { toSeconds } from '../core/time.ts';
import { frameTime } from '../core/video.ts';
import type { VideoResult } from '../results/video-result.ts';
import { findFreezes } from './freezes.ts';
import type { Original } from './original.ts';
import { framesPerSecond, pictureError, pictureSize, psnrOf } from './picture.ts';
import type { Playback, ShownFrame, Viewing } from './playback.ts';

export interface JudgedFrame extends ShownFrame {
  /** Of its capture, in seconds. */
  readonly time: number;
  readonly psnr: number;
  readonly lumaPsnr: number;
}

export type PictureJudgement = Omit<VideoResult, 'session' | 'host' | 'samples' | 'film'>;

/** Compares each picture that a receiver showed with the original, one at a time. */
export async function judgePicture(
  { video, flow, record }: Viewing,
  playback: Playback,
  original: Original,
  onFrame?: (frame: JudgedFrame) => Promise<void>,
): Promise<PictureJudgement> {
  const timeOf = (frame: number): number => toSeconds(flow.start + frameTime(video, frame));
  const reference = new Uint8Array(pictureSize(video));
  const framePsnr = Array.from({ length: playback.end - playback.first }, (): number | null => null);
  const fresh = framePsnr.map(() => false);
  const sums = { error: 0, lumaPsnr: 0, damaged: 0, missing: 0 };
  for await (const shown of playback.frames()) {
    const error = pictureError(video, shown.picture, original.read(shown.frame, reference));
    const [psnr, lumaPsnr] = [psnrOf(error.all), psnrOf(error.luma)];
    framePsnr[shown.frame - playback.first] = psnr;
    fresh[shown.frame - playback.first] = shown.rebuilt !== undefined;
    sums.error += error.all;
    sums.lumaPsnr += lumaPsnr;
    if (shown.rebuilt === undefined) sums.missing++;
    else if (!shown.rebuilt.whole) sums.damaged++;
    await onFrame?.({ ...shown, time: timeOf(shown.frame), psnr, lumaPsnr });
  }

  const frames = playback.spans.reduce((sum, [first, end]) => sum + end - first, 0);
  const start = timeOf(playback.first);
  const frameSeconds = 1 / framesPerSecond(video);
  const freezes = playback.spans.flatMap(([first, end]) =>
    findFreezes(fresh.slice(first - playback.first, end - playback.first), frameSeconds, video.keyInterval).map(
      (freeze) => ({ ...freeze, start: timeOf(first) + freeze.start }),
    ),
  );
  const summary = {
    startupDelay: playback.startupDelay === null ? null : toSeconds(playback.startupDelay),
    frames,
    meanFramePsnr: sums.lumaPsnr / frames,
    frameRate: (framesPerSecond(video) * (frames - sums.missing)) / frames,
    damagedFrames: sums.damaged,
    missingFrames: sums.missing,
    freezes: freezes.length,
    frozenSeconds: freezes.reduce((sum, { length }) => sum + length, 0),
    lateBytes: record.lateBytes,
    corruptBytes: record.corruptBytes,
  };
  return { psnr: psnrOf(sums.error / frames), summary, start, frameSeconds, framePsnr, freezes };
}
