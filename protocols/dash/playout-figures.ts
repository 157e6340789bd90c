import type { Figures, FlowOutcome, ReceiverOutcome } from '../../core/protocol.ts';
import { overlap, type Time, toSeconds } from '../../core/time.ts';
import type { PlayerParams } from './params.ts';

/** When a segment's turn on the screen begins, and its place in the ladder. */
export type Showing = readonly [at: Time, rung: number];

/** What a viewer saw after the warm-up. Segments that were still in the buffer at the end do not count. */
export function playoutFigures(
  { params: { ladder, segment }, warmup }: FlowOutcome<PlayerParams>,
  { start, stop, notes }: ReceiverOutcome,
): Figures {
  const showings = (notes ?? []) as readonly Showing[];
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
  // One that never began to play has not played without a stall.
  const ifBegun = (figure: number): number | null => (shown + stalled > 0 ? figure : null);
  return {
    startupDelay: showings.length > 0 ? toSeconds(showings[0][0] - start) : null,
    stalls: ifBegun(stalls),
    stallSeconds: ifBegun(toSeconds(stalled)),
    meanBitrate: shown > 0 ? bits / shown : null,
    switches: ifBegun(switches),
  };
}
