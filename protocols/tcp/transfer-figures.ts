import type { FigureSpecs } from '../../core/descriptor.ts';
import type { Figures, FlowOutcome } from '../../core/protocol.ts';
import { type Time, toSeconds } from '../../core/time.ts';
import type { TcpParams } from './params.ts';

export interface TransferNotes {
  /** Of those that ended after the warm-up. */
  readonly completed: { readonly count: number; readonly bytes: number; readonly time: Time; readonly longest: Time };
  readonly current: { readonly startedAt: Time; readonly bytes: number } | undefined;
}

const COMPLETION = "From a transfer's SYN to the ACK of its last byte. One that never ended counts by its age.";

export const TRANSFER_FIGURES: FigureSpecs = {
  transfers: { kind: 'count', better: 'higher', meaning: 'The transfers that ended.' },
  unfinishedTransfers: {
    kind: 'count',
    better: 'lower',
    combine: 'last',
    meaning: "1 if a transfer was under way at the flow's end, and otherwise 0.",
  },
  meanCompletionTime: {
    kind: 'time',
    label: 'Completion time',
    better: 'lower',
    combine: 'pooled',
    shown: 'everywhere',
    meaning: COMPLETION,
  },
  longestCompletionTime: { kind: 'time', better: 'lower', combine: 'max', shown: 'studies', meaning: COMPLETION },
  transferRate: {
    kind: 'rate',
    better: 'higher',
    combine: 'pooled',
    meaning: 'Their bits of data, over the sum of their completion times.',
  },
};

/** Only transfers of a size have these. */
export function transferFigures({ params, senderNotes, end }: FlowOutcome<TcpParams>): Figures {
  if (params.size === undefined || senderNotes === null) return {};
  const { completed, current } = senderNotes as TransferNotes;
  const open = current ? [{ bits: 8 * current.bytes, age: toSeconds(end - current.startedAt) }] : [];
  const times = {
    total: toSeconds(completed.time),
    count: completed.count,
    max: toSeconds(completed.longest),
    open: open.map(({ age }) => ({ total: age, count: 1 })),
  };
  return {
    transfers: completed.count,
    unfinishedTransfers: open.length,
    meanCompletionTime: times,
    longestCompletionTime: times,
    transferRate: {
      total: 8 * completed.bytes,
      count: times.total,
      open: open.map(({ bits, age }) => ({ total: bits, count: age })),
    },
  };
}
