import { meanBroadcastTime, meanUnicastTime } from './airtime.ts';
import { type CellSpec, type FlowSpec, type LinkPhase, type LossSpec, type Network, reverseOf } from './network.ts';
import { SECOND, type Time } from './time.ts';

/** For real programs, and other senders without a `packetSize`. */
const USUAL_PACKET_SIZE = 1500;
const NO_CELLS: ReadonlyMap<number, readonly LinkPhase[]> = new Map();

const known = new WeakMap<FlowSpec, ReadonlyMap<number, readonly LinkPhase[]>>();

/**
 * By cell: what a flow could send through it, alone and without collisions, as the `bandwidth` of phases. That is its
 * packet's bits over the airtime of all the frames that the packet needs there.
 */
export function cellCapacities(network: Network, flow: FlowSpec): ReadonlyMap<number, readonly LinkPhase[]> {
  if (network.cells.length === 0) return NO_CELLS;
  let capacities = known.get(flow);
  if (capacities === undefined) known.set(flow, (capacities = findCapacities(network, flow)));
  return capacities;
}

/** All that limits a flow on its way to `receiver`: the phases of each link, and of each cell's medium. */
export function limitsOnPath(network: Network, flow: FlowSpec, receiver: number): (readonly LinkPhase[])[] {
  const { links } = network;
  const limits: (readonly LinkPhase[])[] = [];
  for (let up = flow.uplinks.get(receiver); up !== undefined; up = flow.uplinks.get(links[up].to)) {
    const { phases, cell } = links[reverseOf(up)];
    limits.push(phases);
    if (cell !== undefined) limits.push(cellCapacities(network, flow).get(cell) as readonly LinkPhase[]);
  }
  return limits;
}

function findCapacities(network: Network, flow: FlowSpec): Map<number, LinkPhase[]> {
  const { packetSize } = (network.sessions[flow.session].params ?? {}) as { packetSize?: unknown };
  const size = typeof packetSize === 'number' && packetSize > 0 ? packetSize : USUAL_PACKET_SIZE;
  // By cell, how many of the flow's frames have each list of phases. The cell's own list stands for a broadcast.
  const frames = new Map<CellSpec, Map<readonly LinkPhase[], number>>();
  for (const uplink of flow.uplinks.values()) {
    const link = network.links[reverseOf(uplink)];
    if (link.cell === undefined) continue;
    const cell = network.cells[link.cell];
    const counts = frames.get(cell) ?? new Map<readonly LinkPhase[], number>();
    frames.set(cell, counts);
    if (flow.multicast && cell.multicast === 'broadcast' && link.from === cell.accessPoint) counts.set(cell.phases, 1);
    else counts.set(link.phases, (counts.get(link.phases) ?? 0) + 1);
  }
  return new Map(Array.from(frames, ([cell, counts]) => [cell.id, capacityOf(cell, counts, size)]));
}

function capacityOf(cell: CellSpec, counts: ReadonlyMap<readonly LinkPhase[], number>, size: number): LinkPhase[] {
  // Whole nanoseconds, so that what a station adds and later takes away comes to exactly nothing.
  const steps = new Map<Time, Time>();
  for (const [phases, count] of counts) {
    let before = 0;
    for (const { start, up, bandwidth, loss } of phases) {
      const each =
        phases === cell.phases
          ? meanBroadcastTime(size, bandwidth)
          : meanUnicastTime(size, bandwidth, meanLoss(loss), cell.retries);
      const airtime = up ? count * Math.round(each) : 0;
      if (start === 0 || airtime !== before) steps.set(start, (steps.get(start) ?? 0) + airtime - before);
      before = airtime;
    }
  }
  const starts = [...steps.keys()].sort((a, b) => a - b);
  let airtime = 0;
  return starts.map((start, index) => {
    airtime += steps.get(start) as Time;
    const bandwidth = airtime > 0 ? Math.round((8 * size * SECOND) / airtime) : 0;
    return { ...cell.phases[0], start, end: starts[index + 1] ?? Infinity, up: airtime > 0, bandwidth, delay: 0 };
  });
}

function meanLoss(loss: LossSpec | undefined): number {
  if (loss === undefined) return 0;
  const { goodToBad, badToGood, lossInGood, lossInBad } = loss;
  const bad = goodToBad > 0 ? goodToBad / (goodToBad + badToGood) : 0;
  return lossInGood + bad * (lossInBad - lossInGood);
}
