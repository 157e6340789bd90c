import type { Freeze } from '../results/video-result.ts';

// The rule of freezeCount in the W3C's WebRTC statistics. By it, a low but steady frame rate is not a freeze.
const RECENT_PICTURES = 30;
const TIMES_THE_USUAL = 3;
const SECONDS_OVER_THE_USUAL = 0.15;

/**
 * `fresh` says of each frame whether it brought a new picture. Times count from the first. Every layer has the key
 * frames, so a hold longer than their interval is never the usual one, however few pictures came.
 */
export function findFreezes(fresh: readonly boolean[], frameSeconds: number, keyInterval: number): Freeze[] {
  const changes = [0, ...fresh.flatMap((isFresh, frame) => (isFresh && frame > 0 ? frame : [])), fresh.length];
  const holds = changes.slice(1).map((frame, index) => (frame - changes[index]) * frameSeconds);
  return holds.flatMap((length, index) => {
    // The first picture has none before it, so it is compared with those after it.
    const recent =
      index === 0 ? holds.slice(1, 1 + RECENT_PICTURES) : holds.slice(Math.max(0, index - RECENT_PICTURES), index);
    const mean = recent.length === 0 ? frameSeconds : recent.reduce((sum, held) => sum + held) / recent.length;
    const usual = Math.min(mean, keyInterval * frameSeconds);
    const isFreeze = length >= Math.max(TIMES_THE_USUAL * usual, usual + SECONDS_OVER_THE_USUAL);
    return isFreeze ? { start: changes[index] * frameSeconds, length } : [];
  });
}
