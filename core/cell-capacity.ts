import { meanBroadcastTime, meanUnicastTime } from './airtime.ts';
import { ALWAYS, timesInTree } from './flow-routes.ts';
import type { CellSpec, FlowSpec, LinkPhase, LossSpec, Network, Visit } from './network.ts';
import { visitsOf, within } from './presence.ts';
import { SECOND, type Time } from './time.ts';

/** For real programs, and other senders without a `packetSize`. */
const USUAL_PACKET_SIZE = 1500;
const NO_CELLS: ReadonlyMap<number, readonly LinkPhase[]> = new Map();

/** A frame that each packet needs in a cell. The cell's own phases stand for a broadcast. */
interface Frame {
  readonly phases: readonly LinkPhase[];
  readonly sent: readonly Visit[];
}

const known = new WeakMap<FlowSpec, ReadonlyMap<number, readonly LinkPhase[]>>();

/**
 * By cell: what a flow could send through it, alone and without collisions, as the `bandwidth` of phases. That is its
 * packet's bits over the airtime of all the frames that the packet needs there, for the stations that are present.
 */
export function cellCapacities(network: Network, flow: FlowSpec): ReadonlyMap<number, readonly LinkPhase[]> {
  if (network.cells.length === 0) return NO_CELLS;
  let capacities = known.get(flow);
  if (capacities === undefined) known.set(flow, (capacities = findCapacities(network, flow)));
  return capacities;
}

/** All that limits a flow on a path: the phases of each link, and of each cell's medium. */
export function limitsOnPath(network: Network, flow: FlowSpec, path: readonly number[]): (readonly LinkPhase[])[] {
  const limits: (readonly LinkPhase[])[] = [];
  for (const link of path) {
    const { phases, cell } = network.links[link];
    limits.push(phases);
    const medium = cell === undefined ? undefined : cellCapacities(network, flow).get(cell);
    if (medium !== undefined) limits.push(medium);
  }
  return limits;
}

function findCapacities(network: Network, flow: FlowSpec): Map<number, LinkPhase[]> {
  const { packetSize } = (network.sessions[flow.session].params ?? {}) as { packetSize?: unknown };
  const size = typeof packetSize === 'number' && packetSize > 0 ? packetSize : USUAL_PACKET_SIZE;
  const byCell = new Map<CellSpec, Frame[]>();
  for (const [link, routed] of timesInTree(network, flow)) {
    const { cell: id, from, to, phases } = network.links[link];
    if (id === undefined) continue;
    const cell = network.cells[id];
    const frames = byCell.get(cell) ?? [];
    byCell.set(cell, frames);
    if (flow.multicast && cell.multicast === 'broadcast' && from === cell.accessPoint) {
      if (!frames.some((frame) => frame.phases === cell.phases)) frames.push({ phases: cell.phases, sent: ALWAYS });
    } else {
      const wanted = flow.multicast && flow.receivers.has(to) ? visitsOf(flow, to) : ALWAYS;
      frames.push({ phases, sent: routed.flatMap((span) => within(wanted, ...span)) });
    }
  }
  return new Map(Array.from(byCell, ([cell, frames]) => [cell.id, capacityOf(cell, frames, size)]));
}

function capacityOf(cell: CellSpec, frames: readonly Frame[], size: number): LinkPhase[] {
  // Whole nanoseconds, so that what a station adds and later takes away comes to exactly nothing.
  const steps = new Map<Time, Time>();
  const step = (time: Time, change: Time): unknown => steps.set(time, (steps.get(time) ?? 0) + change);
  for (const { phases, sent } of frames) {
    for (const { start, end, bandwidth, loss } of phases.filter(({ up }) => up)) {
      const airtime =
        phases === cell.phases
          ? meanBroadcastTime(size, bandwidth)
          : meanUnicastTime(size, bandwidth, meanLoss(loss), cell.retries);
      for (const [from, to] of within(sent, start, end)) {
        step(from, Math.round(airtime));
        step(to, -Math.round(airtime));
      }
    }
  }
  // While no frame is sent the medium limits nobody, and the last rate stands.
  const changes: { start: Time; bandwidth: number }[] = [];
  let airtime = 0;
  for (const [start, change] of [...steps].sort(([a], [b]) => a - b)) {
    airtime += change;
    const bandwidth = Math.round((8 * size * SECOND) / airtime);
    if (airtime > 0 && bandwidth !== changes.at(-1)?.bandwidth)
      changes.push({ start: changes.length > 0 ? start : 0, bandwidth });
  }
  if (changes.length === 0) changes.push({ start: 0, bandwidth: 0 });
  return changes.map(({ start, bandwidth }, index) => {
    const end = changes[index + 1]?.start ?? Infinity;
    return { ...cell.phases[0], start, end, up: bandwidth > 0, bandwidth, delay: 0 };
  });
}

export function meanLoss(loss: LossSpec | undefined): number {
  if (loss === undefined) return 0;
  const { goodToBad, badToGood, lossInGood, lossInBad } = loss;
  const bad = goodToBad > 0 ? goodToBad / (goodToBad + badToGood) : 0;
  return lossInGood + bad * (lossInBad - lossInGood);
}
