import { cellCapacities } from '../../core/cell-capacity.ts';
import { treeAt } from '../../core/flow-routes.ts';
import { type FlowSpec, type Network, reverseOf } from '../../core/network.ts';
import { toSeconds } from '../../core/time.ts';

// Seconds of one core of the machine in docs/performance.md. They only choose between placements, so rough is enough.
const HOP = 60e-9;
const MACHINE_START = 100e-6;
const MACHINE_SECOND = 10e-6;
const TYPICAL_PACKET_BITS = 8000;
/** With this many connections, each end of one waits for memory over every packet. */
const MANY_CONNECTIONS = { count: 100, packetAtEachEnd: 1e-6 };

export interface ExpectedWork {
  /** In seconds, by node, with the links that bring it its packets. */
  readonly nodes: Float64Array;
  /** Packets, by link. */
  readonly links: Float64Array;
}

/** A unicast flow whose parameters set no rate is clocked by its answers, as TCP is. */
function isConnection({ sessions }: Network, { multicast, session }: FlowSpec): boolean {
  return !multicast && sessions[session].protocol.peakPacketRate === undefined;
}

/** Guesses that each receiver takes what its share of its path, or else its protocol, allows. */
export function expectedWork(network: Network): ExpectedWork {
  const sharers = new Int32Array(network.links.length);
  // Routes that move later are few enough to leave out of a guess.
  const trees = network.flows.map((flow) => treeAt(network, flow, flow.start));
  for (const tree of trees) for (const link of tree) sharers[link]++;
  const inCell = new Int32Array(network.cells.length);
  for (const flow of network.flows) for (const cell of cellCapacities(network, flow).keys()) inCell[cell]++;
  const nodes = new Float64Array(network.nodes.length);
  const links = new Float64Array(network.links.length);
  const allowed = new Float64Array(network.nodes.length);
  const wanted = new Float64Array(network.nodes.length);
  const connections = network.flows.filter((flow) => isConnection(network, flow)).length;
  const atEachEnd = connections < MANY_CONNECTIONS.count ? 0 : MANY_CONNECTIONS.packetAtEachEnd;

  for (const flow of network.flows) {
    const { protocol, params } = network.sessions[flow.session];
    const seconds = toSeconds(Math.max(0, flow.stop - flow.start));
    const tree = trees[flow.id];
    allowed[flow.sender] = protocol.peakPacketRate?.(params) ?? Infinity;
    for (const link of tree) {
      const { from, to: node, phases, cell } = network.links[link];
      const [{ bandwidth }] = cellCapacities(network, flow).get(cell ?? -1) ?? phases;
      const share = bandwidth / (cell === undefined ? sharers[link] : inCell[cell]) / TYPICAL_PACKET_BITS;
      allowed[node] = Math.min(allowed[from], share);
      wanted[node] = flow.receivers.has(node) ? allowed[node] * seconds : 0;
    }
    for (const link of tree.toReversed()) {
      const { from: above, to: node } = network.links[link];
      // A unicast flow's packets are mostly answered.
      const answers = flow.multicast ? 0 : wanted[node];
      wanted[above] = Math.max(wanted[above], wanted[node]);
      links[link] += wanted[node];
      links[reverseOf(link)] += answers;
      nodes[node] += HOP * wanted[node];
      nodes[above] += HOP * answers;
    }
    if (tree.length > 0 && isConnection(network, flow)) {
      for (const end of [flow.sender, flow.address]) nodes[end] += atEachEnd * wanted[flow.address];
    }
    if (protocol.machines?.receiver === undefined) continue;
    for (const receiver of flow.receivers.keys()) nodes[receiver] += MACHINE_START + MACHINE_SECOND * seconds;
  }
  return { nodes, links };
}
