import type { Problem } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import { formatTime, withCommas } from '../../core/units.ts';
import { expectedWork } from './expected-work.ts';
import { longestRound, type Placement } from './placement.ts';
import { CARRIER_COSTS, RegionPlanner } from './regions.ts';
import { type WorkerCounts, placeByRole } from './shards.ts';

type Warn = (warnings: readonly Problem[]) => void;

/** In seconds. A thread starts, reads the whole network, and at the end hands over its records. */
const THREAD_COST = { start: 0.4, node: 40e-6 };
/** Each thread holds the whole network, and the rounds cost more as they are shared more widely. */
const MOST_THREADS_UNASKED = 8;
const LEAST_GAIN = 1.2;

const ROLE_ROUND_SECONDS = 0.6e-3;
/** A split by role is slow if its rounds take this long, or a tenth of it where regions need far fewer. */
const SLOW_SECONDS = 20;
const FAR_FEWER = 4;

/** The regions for as many threads as gain, if the run is large enough to gain at all. */
export function regionsThatPay(network: Network, cores: number): Placement | undefined {
  const overhead = THREAD_COST.start + THREAD_COST.node * network.nodes.length;
  if (cores < 2 || expectedWork(network).nodes.reduce((sum, work) => sum + work) < 2 * overhead) return undefined;
  const planner = new RegionPlanner(network, CARRIER_COSTS.threads);
  let best: Placement | undefined;
  let seconds = planner.whole.seconds;
  const most = Math.min(cores, MOST_THREADS_UNASKED);
  for (const threads of new Set([2, Math.min(4, most), most])) {
    const plan = planner.fastest(threads);
    if ((plan.seconds + overhead) * LEAST_GAIN > seconds) break;
    best = plan;
    seconds = plan.seconds + overhead;
  }
  return best;
}

export function placeRegions(
  network: Network,
  wanted: number,
  carrier: keyof typeof CARRIER_COSTS,
  warn: Warn,
): Placement {
  const { workers, nodes, links } = new RegionPlanner(network, CARRIER_COSTS[carrier]).plan(wanted);
  if (workers < wanted) {
    const outcome = workers === 1 ? 'one region' : `${workers} regions`;
    const uncut = `it has too few long links to cut at${network.cells.length > 0 ? ', and a cell is never cut' : ''}`;
    const reason = wanted > nodes.length ? `it has only ${nodes.length} nodes` : uncut;
    warn([{ source: '--workers', message: `the network runs as ${outcome}, not ${wanted}: ${reason}` }]);
  }
  return { workers, nodes, links };
}

/** For processes on NATS. */
export function placeWorkers(network: Network, workerCounts: WorkerCounts, warn: Warn): Placement {
  if ('region' in workerCounts) return placeRegions(network, workerCounts.region, 'nats', warn);
  const placement = placeByRole(network, workerCounts);
  const round = longestRound(network, placement);
  const rounds = Math.ceil(network.duration / round);
  const seconds = rounds * ROLE_ROUND_SECONDS;
  if (seconds < SLOW_SECONDS / 10) return placement;
  const regions = new RegionPlanner(network, CARRIER_COSTS.nats).plan(2);
  if (seconds >= SLOW_SECONDS || regions.round >= FAR_FEWER * round) {
    const trouble = `its shortest link, of ${formatTime(round)}, makes up to ${withCommas(rounds)} rounds`;
    const cure = 'add --workers 2, which splits it into regions at its long links and gives the same result';
    warn([{ message: `split by role, this run will be slow: ${trouble}, each with two trips through NATS; ${cure}` }]);
  }
  return placement;
}
