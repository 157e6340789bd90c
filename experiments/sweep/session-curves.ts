import { Presence, visitsOf } from '../../core/presence.ts';
import { RECEIVER_COLUMNS, ReceiverColumn } from '../../core/records.ts';
import { toSeconds } from '../../core/time.ts';
import { recordsByFlow } from '../../results/flow-records.ts';
import type { Results } from '../../results/results.ts';

export const CURVE_NAMES = ['throughput', 'meanDelay', 'lossRate'] as const;

/** Means over a session's receivers, in bins of `step` seconds. Null where nobody had the figure. */
export interface SessionCurves extends Record<(typeof CURVE_NAMES)[number], readonly (number | null)[]> {
  readonly step: number;
}

const MOST_BINS = 150;
/** In less of a bin than this, one packet would make a wild rate. */
const LEAST_PRESENCE = 0.25;

const rounded = (value: number): number | null => (Number.isFinite(value) ? Number(value.toPrecision(4)) : null);

/** In the order of the sessions. They are small enough for a sweep to keep them of every run. */
export function sessionCurves({ network, records }: Results): SessionCurves[] {
  const stride = Math.max(1, Math.ceil(records.time / network.recording.interval / MOST_BINS));
  const step = stride * network.recording.interval;
  const length = Math.ceil(records.time / step);
  const totals = network.sessions.map(() => ({
    sums: new Float64Array(length * RECEIVER_COLUMNS),
    present: new Float64Array(length),
  }));
  for (const { flow, receivers } of recordsByFlow(network, records)) {
    const { sums, present } = totals[flow.session];
    for (const { node, record } of receivers) {
      record.reception.series.forEach((value, cell) => {
        const bin = Math.floor(cell / RECEIVER_COLUMNS / stride);
        if (bin < length) sums[bin * RECEIVER_COLUMNS + (cell % RECEIVER_COLUMNS)] += value;
      });
      const presence = new Presence(visitsOf(flow, node));
      for (let bin = 0; bin < length; bin++) {
        present[bin] += presence.timeUntil(Math.min(records.time, (bin + 1) * step)) - presence.timeUntil(bin * step);
      }
    }
  }
  return totals.map(({ sums, present }) => {
    const curve = (
      valueOf: (sum: (column: keyof typeof ReceiverColumn) => number, time: number) => number,
    ): (number | null)[] =>
      Array.from(present, (time, bin) =>
        time < LEAST_PRESENCE * Math.min(step, records.time)
          ? null
          : rounded(valueOf((column) => sums[bin * RECEIVER_COLUMNS + ReceiverColumn[column]], time)),
      );
    return {
      step: toSeconds(step),
      throughput: curve((sum, time) => (8 * sum('bytes')) / toSeconds(time)),
      meanDelay: curve((sum) => toSeconds(sum('delay') / sum('packets'))),
      lossRate: curve((sum) => sum('lost') / (sum('packets') + sum('lost'))),
    };
  });
}
