import { meanLoss } from '../core/cell-capacity.ts';
import { addToGroup } from '../core/group-by.ts';
import {
  type FlowSpec,
  type LinkSpec,
  type Network,
  phaseAt,
  phaseIndexAt,
  reverseOf,
  type Visit,
} from '../core/network.ts';
import { Presence, union, visitsOf } from '../core/presence.ts';
import type { Time } from '../core/time.ts';
import { linksOnPath, type PathCapacity, pathsDuring, rateAt } from './path-capacity.ts';

/** A flow of a constant rate on one link. */
interface Load {
  readonly flow: FlowSpec;
  readonly rate: number;
  /** The node that passes it to the link. */
  readonly from: number;
  /** When a receiver beyond the link wanted it. */
  readonly wanted: Presence;
}

/** What a path has left after other sessions' constant-rate traffic. */
export class SpareBandwidth {
  private readonly onLinks = new Map<number, Load[]>();
  /** By cell, and then by flow. */
  private readonly inCells = new Map<number, Map<FlowSpec, Load[]>>();

  constructor(
    private readonly network: Network,
    private readonly paths: PathCapacity,
  ) {
    for (const flow of network.flows) {
      const { protocol, params } = network.sessions[flow.session];
      const rate = protocol.constantRate?.(params);
      if (rate !== undefined) this.add(flow, rate);
    }
  }

  /** In a cell the other traffic takes airtime, whichever station it goes to. */
  at(flow: FlowSpec, receiver: number, time: Time): number {
    const { network, paths } = this;
    const rateOf = ({ flow: other, rate, from, wanted }: Load): number =>
      other.session !== flow.session && wanted.has(time)
        ? Math.min(rate * this.survivingShare(other, from, time), paths.at(other, from, time))
        : 0;
    let least = Infinity;
    for (const id of linksOnPath(network, flow, receiver, time)) {
      const { phases, cell } = network.links[id];
      const taken = (this.onLinks.get(id) ?? []).reduce((sum, load) => sum + rateOf(load), 0);
      least = Math.min(least, rateAt(phases, time) - taken);
      if (cell === undefined) continue;
      let airtime = 1;
      for (const [other, loads] of this.inCells.get(cell) ?? []) {
        const rate = loads.reduce((most, load) => Math.max(most, rateOf(load)), 0);
        airtime -= rate / (paths.ofCell(other, cell, time) || Infinity);
      }
      least = Math.min(least, paths.ofCell(flow, cell, time) * airtime);
    }
    return Math.max(0, least);
  }

  /** Of a flow's packets, past the channels on their way to a node. */
  private survivingShare(flow: FlowSpec, node: number, time: Time): number {
    const { network } = this;
    return linksOnPath(network, flow, node, time).reduce((share, id) => {
      const link = network.links[id];
      const { loss } = phaseAt(link, time);
      const retries = link.cell === undefined ? (loss?.retries ?? 0) : network.cells[link.cell].retries;
      let lost = meanLoss(loss);
      for (let retry = 0; retry < retries; retry++) lost *= meanLoss(loss);
      return share * (1 - lost);
    }, 1);
  }

  private add(flow: FlowSpec, rate: number): void {
    const { network } = this;
    const wanted = new Map<number, Visit[]>();
    const parts = [...flow.receivers.keys()].flatMap((node) => pathsDuring(network, flow, node, visitsOf(flow, node)));
    for (const { links, spans } of parts) {
      let visits = spans;
      for (const id of links.toReversed()) {
        const lingering = (stop: Time): Time =>
          Math.min(flow.stop, stop + phaseAt(network.links[id], stop).leaveLatency);
        // A join waits out an outage, and until then nothing is sent for it.
        const joined = (start: Time): Time => nextUp(network.links[reverseOf(id)], start);
        if (flow.multicast) {
          visits = visits.flatMap(([start, stop]): Visit[] =>
            joined(start) < stop ? [[joined(start), lingering(stop)]] : [],
          );
        }
        const all = wanted.get(id) ?? [];
        wanted.set(id, all);
        for (const visit of visits) all.push(visit);
      }
    }
    for (const [id, visits] of wanted) {
      const { from, cell } = network.links[id];
      const load = { flow, rate, from, wanted: new Presence(union(visits)) };
      addToGroup(this.onLinks, id, load);
      if (cell === undefined) continue;
      if (!this.inCells.has(cell)) this.inCells.set(cell, new Map());
      addToGroup(this.inCells.get(cell) as Map<FlowSpec, Load[]>, flow, load);
    }
  }
}

function nextUp({ phases }: LinkSpec, time: Time): Time {
  let index = phaseIndexAt(phases, time);
  while (index < phases.length && !phases[index].up) index++;
  return Math.max(time, phases[index]?.start ?? Infinity);
}
