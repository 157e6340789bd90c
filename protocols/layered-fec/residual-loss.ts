import type { Figures, FlowOutcome, ReceiverOutcome } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import { layoutOf } from './layout.ts';
import type { LayeredFecParams } from './params.ts';
import type { ReceiverNotes } from './receiver-log.ts';

/**
 * What a receiver's video lost for good. It judges a block when a later packet comes, so it never judges those of an
 * outage at its start or end, and judges those of one across the end of the warm-up too late.
 */
export function residualLoss({ params, warmup }: FlowOutcome<LayeredFecParams>, receiver: ReceiverOutcome): Figures {
  if (receiver.notes === null) return {};
  const { blocks, firstSilence, heardAt, layer } = receiver.notes as ReceiverNotes;
  const { grid, plan } = layoutOf(params);
  const blocksIn = (span: Time, topLayer: number): number =>
    params.layers.slice(0, topLayer + 1).reduce((sum, _, each) => sum + Math.floor(span / grid.blockTime(each)), 0);
  // A silence no longer than a region may be a lull.
  const missedBetween = (from: Time, to: Time, topLayer: number): number =>
    to - from > plan.regionTime && to > warmup ? blocksIn(to - Math.max(from, warmup), topLayer) : 0;

  let missed = missedBetween(heardAt, receiver.stop, layer);
  if (firstSilence !== null) {
    const { from, to, revealed } = firstSilence;
    if (!revealed) missed += missedBetween(from, to, firstSilence.layer);
    else if (to - from > plan.regionTime) {
      missed -= Math.min(blocks.failed, blocksIn(Math.min(to, warmup) - from, firstSilence.layer));
    }
  }
  const count = blocks.judged + missed;
  const unrepaired = Math.max(0, blocks.unrepairedPackets / params.sourcePackets + missed);
  return {
    residualLoss: { total: unrepaired, count },
    blockFailure: { total: blocks.failed + missed, count },
    blocks: count,
  };
}
