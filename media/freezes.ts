import type { Freeze } from '../results/video-result.ts';

// The rule of freezeCount in the W3C's WebRTC statistics. By it, a low but steady frame rate is not a freeze.
const RECENT_PICTURES = 30;
const TIMES_THE_USUAL = 3;
const SECONDS_OVER_THE_USUAL = 0.15;

/** `fresh` says of each frame whether it brought a new picture. Times count from the first. */
export function findFreezes(fresh: readonly boolean[], frameSeconds: number): Freeze[] {
  const freezes: Freeze[] = [];
  const recent: number[] = [];
  let shownAt = 0;
  for (let frame = 1; frame <= fresh.length; frame++) {
    if (frame < fresh.length && !fresh[frame]) continue;
    const length = (frame - shownAt) * frameSeconds;
    const usual = recent.length === 0 ? frameSeconds : recent.reduce((sum, held) => sum + held) / recent.length;
    if (length >= Math.max(TIMES_THE_USUAL * usual, usual + SECONDS_OVER_THE_USUAL)) {
      freezes.push({ start: shownAt * frameSeconds, length });
    }
    if (recent.push(length) > RECENT_PICTURES) recent.shift();
    shownAt = frame;
  }
  return freezes;
}
