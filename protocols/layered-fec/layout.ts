import type { Time } from '../../core/time.ts';
import { Grid, type GridParams } from './grid.ts';
import { type ProbeParams, ProbePlan } from './probe-plan.ts';

/** What both ends work out from a session's parameters. */
export interface Layout {
  readonly grid: Grid;
  readonly plan: ProbePlan;
  /** By layer: the longest time from the making of a packet until all of its block has left. */
  readonly blockSpans: readonly Time[];
}

/** Receivers share one, since block lengths are slow to work out. */
const layouts = new WeakMap<object, Layout>();

export function layoutOf(params: GridParams & ProbeParams): Layout {
  let layout = layouts.get(params);
  if (layout === undefined) {
    const grid = new Grid(params);
    const plan = new ProbePlan(grid, params);
    const blockSpans = grid.blockLengths.map((lengths, layer) => {
      const holdBacks = lengths.map((_, protection) => plan.timetableOf({ layer, protection }).holdBack);
      // Parity is spread over the time in which the next block is made.
      return Math.ceil(2 * grid.blockTime(layer) + Math.max(...holdBacks));
    });
    layouts.set(params, (layout = { grid, plan, blockSpans }));
  }
  return layout;
}
