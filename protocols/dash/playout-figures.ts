import type { FigureSpecs, Samples } from '../../core/descriptor.ts';
import type { Figures, FlowOutcome, ReceiverOutcome } from '../../core/protocol.ts';
import { overlap, type Time, toSeconds } from '../../core/time.ts';
import type { PlayerParams } from './params.ts';

/** When a segment's turn on the screen begins, and its place in the ladder. */
export type Showing = readonly [at: Time, rung: number];

export const PLAYOUT_FIGURES: FigureSpecs = {
  startupDelay: {
    kind: 'time',
    label: 'Start-up delay',
    heading: 'Start-up',
    better: 'lower',
    combine: 'pooled',
    shown: 'everywhere',
    meaning: 'From joining to the first picture.',
  },
  meanBitrate: {
    kind: 'rate',
    label: 'Bitrate shown',
    heading: 'Bitrate',
    better: 'higher',
    combine: 'pooled',
    shown: 'everywhere',
    meaning: 'The bitrate of what was on the screen, as a mean over time.',
  },
  stalls: { kind: 'count', better: 'lower', meaning: 'How often the buffer ran empty.' },
  stallSeconds: {
    kind: 'total time',
    label: 'Stalled',
    better: 'lower',
    shown: 'everywhere',
    meaning: 'How long the picture stood still in all.',
  },
  switches: { kind: 'count', better: 'lower', meaning: 'How often the bitrate on the screen changed.' },
  failedStarts: {
    kind: 'count',
    better: 'lower',
    shown: 'everywhere',
    meaning: 'Visits that never showed a picture. A visit of at most 1 s on a live path is not counted.',
  },
};

const ended = (total: number, count = 1): Samples => ({ total, count });
const open = (total: number, count = 1): Samples => ({ total: 0, count: 0, open: [{ total, count }] });

/** A start that failed is one stall as long as the visit, in which the bitrate is 0. */
function withoutPicture({ start, stop, passedBy }: ReceiverOutcome, warmup: Time): Figures {
  const waited = passedBy ? 0 : toSeconds(overlap(start, stop, warmup, stop));
  const failedStarts = Number(waited > 0);
  return {
    startupDelay: open(toSeconds(stop - start)),
    stalls: open(failedStarts),
    stallSeconds: open(waited),
    meanBitrate: open(0, waited),
    switches: null,
    failedStarts,
  };
}

/** What a viewer saw after the warm-up. Segments that were still in the buffer at the end do not count. */
export function playoutFigures(
  { params: { ladder, segment }, warmup }: FlowOutcome<PlayerParams>,
  visit: ReceiverOutcome,
): Figures {
  const { start, stop, notes } = visit;
  const showings = (notes ?? []) as readonly Showing[];
  if (showings.length === 0) return withoutPicture(visit, warmup);
  const measured = (from: Time, to: Time): Time => overlap(from, to, warmup, stop);
  let [shown, bits, stalled, stalls, switches] = [0, 0, 0, 0, 0];
  for (const [index, [at, rung]] of showings.entries()) {
    const span = measured(at, at + segment);
    const stall = measured(at + segment, showings[index + 1]?.[0] ?? Infinity);
    shown += span;
    bits += span * ladder[rung];
    stalled += stall;
    if (stall > 0) stalls++;
    if (span > 0 && at >= warmup && index > 0 && rung !== showings[index - 1][1]) switches++;
  }
  const ifMeasured = (figure: number): number | null => (shown + stalled > 0 ? figure : null);
  return {
    startupDelay: ended(toSeconds(showings[0][0] - start)),
    stalls: ifMeasured(stalls),
    stallSeconds: ifMeasured(toSeconds(stalled)),
    meanBitrate: ended(toSeconds(bits), toSeconds(shown)),
    switches: ifMeasured(switches),
    failedStarts: 0,
  };
}
