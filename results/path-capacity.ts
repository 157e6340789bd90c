import { cellCapacities, limitsOnPath } from '../core/cell-capacity.ts';
import { type FlowSpec, type LinkPhase, type Network, reverseOf } from '../core/network.ts';
import { SECOND, type Time } from '../core/time.ts';
import { capacityBetween } from '../core/trace.ts';

interface Load {
  readonly flow: FlowSpec;
  readonly rate: number;
}

/** By link, and by cell. */
interface ConstantLoads {
  readonly links: Map<number, Load[]>;
  readonly cells: Map<number, Load[]>;
}

function rateDuring(phase: LinkPhase, from: Time, to: Time): number {
  if (!phase.up) return 0;
  return phase.trace ? (capacityBetween([phase], from, to) * SECOND) / (to - from) : phase.bandwidth;
}

function rateAt(phases: readonly LinkPhase[] | undefined, time: Time): number {
  const phase = phases?.find(({ end }) => time < end);
  return phase?.up ? phase.bandwidth : 0;
}

/** What receivers' paths can carry: a truth for the results, which no protocol gets to see. */
export class PathCapacity {
  private constantLoads: ConstantLoads | undefined;

  constructor(private readonly network: Network) {}

  /** The narrowest link or cell from the flow's sender to `receiver`. A link that is down carries nothing. */
  alone(flow: FlowSpec, receiver: number, time: Time): number {
    const limits = limitsOnPath(this.network, flow, receiver);
    return limits.reduce((least, phases) => Math.min(least, rateAt(phases, time)), Infinity);
  }

  /** The mean of that over [from, to), in which a trace counts by the part of it that is played. */
  mean(flow: FlowSpec, receiver: number, from: Time, to: Time): number {
    if (to <= from) return this.alone(flow, receiver, to);
    const changing: { phases: readonly LinkPhase[]; index: number }[] = [];
    let steady = Infinity;
    for (const phases of limitsOnPath(this.network, flow, receiver)) {
      if (phases.length === 1 && phases[0].trace === undefined) steady = Math.min(steady, rateAt(phases, from));
      else changing.push({ phases, index: 0 });
    }
    let mean = 0;
    for (let start = from, end = to; start < to; start = end, end = to) {
      for (const link of changing) {
        while (link.phases[link.index].end <= start) link.index++;
        end = Math.min(end, link.phases[link.index].end);
      }
      const rates = changing.map(({ phases, index }) => rateDuring(phases[index], start, end));
      mean += Math.min(steady, ...rates) * ((end - start) / (to - from));
    }
    return mean;
  }

  /** As `alone`, after other sessions' constant-rate traffic. In a cell that takes airtime, wherever it goes. */
  spare(flow: FlowSpec, receiver: number, time: Time): number {
    const { network } = this;
    const loads = (this.constantLoads ??= this.findConstantLoads());
    const others = (all: readonly Load[] = []): Load[] =>
      all.filter(({ flow: other }) => other.session !== flow.session && other.start <= time && time < other.stop);
    let least = Infinity;
    for (let up = flow.uplinks.get(receiver); up !== undefined; up = flow.uplinks.get(network.links[up].to)) {
      const { id, phases, cell } = network.links[reverseOf(up)];
      const left = others(loads.links.get(id)).reduce((rest, { rate }) => rest - rate, rateAt(phases, time));
      least = Math.min(least, left);
      if (cell === undefined) continue;
      const capacityFor = (one: FlowSpec): number => rateAt(cellCapacities(network, one).get(cell), time);
      const shares = others(loads.cells.get(cell)).map((load) => load.rate / (capacityFor(load.flow) || Infinity));
      least = Math.min(least, capacityFor(flow) * shares.reduce((rest, share) => rest - share, 1));
    }
    return Math.max(0, least);
  }

  private findConstantLoads(): ConstantLoads {
    const loads: ConstantLoads = { links: new Map(), cells: new Map() };
    for (const flow of this.network.flows) {
      const { protocol, params } = this.network.sessions[flow.session];
      const rate = protocol.constantRate?.(params);
      if (rate === undefined) continue;
      const add = (byId: Map<number, Load[]>, id: number): unknown =>
        byId.get(id)?.push({ flow, rate }) ?? byId.set(id, [{ flow, rate }]);
      for (const uplink of flow.uplinks.values()) add(loads.links, reverseOf(uplink));
      for (const cell of cellCapacities(this.network, flow).keys()) add(loads.cells, cell);
    }
    return loads;
  }
}
