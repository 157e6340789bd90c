import { type FlowSpec, type LinkPhase, type Network, reverseOf } from '../core/network.ts';
import { SECOND, type Time } from '../core/time.ts';
import { capacityBetween } from '../core/trace.ts';

function rateDuring(phase: LinkPhase, from: Time, to: Time): number {
  if (!phase.up) return 0;
  return phase.trace ? (capacityBetween([phase], from, to) * SECOND) / (to - from) : phase.bandwidth;
}

/** What receivers' paths can carry: a truth for the results, which no protocol gets to see. */
export class PathCapacity {
  private constantLoads: Map<number, { flow: FlowSpec; rate: number }[]> | undefined;

  constructor(private readonly network: Network) {}

  /** The narrowest link from the flow's sender to `receiver`. A link that is down carries nothing. */
  alone(flow: FlowSpec, receiver: number, time: Time): number {
    return this.narrowest(flow, receiver, (link) => this.bandwidth(link, time));
  }

  /** The mean of that over [from, to), in which a trace counts by the part of it that is played. */
  mean(flow: FlowSpec, receiver: number, from: Time, to: Time): number {
    if (to <= from) return this.alone(flow, receiver, to);
    const changing: { phases: readonly LinkPhase[]; index: number }[] = [];
    const steady = this.narrowest(flow, receiver, (link) => {
      const { phases } = this.network.links[link];
      if (phases.length === 1 && phases[0].trace === undefined) return this.bandwidth(link, from);
      changing.push({ phases, index: 0 });
      return Infinity;
    });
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

  /** As `alone`, after other sessions' constant-rate traffic. */
  spare(flow: FlowSpec, receiver: number, time: Time): number {
    const loads = (this.constantLoads ??= this.findConstantLoads());
    return this.narrowest(flow, receiver, (link) => {
      const others = (loads.get(link) ?? []).filter(
        ({ flow: other }) => other.session !== flow.session && other.start <= time && time < other.stop,
      );
      return Math.max(
        0,
        others.reduce((left, { rate }) => left - rate, this.bandwidth(link, time)),
      );
    });
  }

  private narrowest(flow: FlowSpec, receiver: number, widthOf: (link: number) => number): number {
    let least = Infinity;
    for (let up = flow.uplinks.get(receiver); up !== undefined; up = flow.uplinks.get(this.network.links[up].to)) {
      least = Math.min(least, widthOf(reverseOf(up)));
    }
    return least;
  }

  private bandwidth(link: number, time: Time): number {
    const phase = this.network.links[link].phases.find(({ end }) => time < end);
    return phase?.up ? phase.bandwidth : 0;
  }

  private findConstantLoads(): Map<number, { flow: FlowSpec; rate: number }[]> {
    const loads = new Map<number, { flow: FlowSpec; rate: number }[]>();
    for (const flow of this.network.flows) {
      const { protocol, params } = this.network.sessions[flow.session];
      const rate = protocol.constantRate?.(params);
      if (rate === undefined) continue;
      for (const uplink of flow.uplinks.values()) {
        const onLink = loads.get(reverseOf(uplink)) ?? [];
        onLink.push({ flow, rate });
        loads.set(reverseOf(uplink), onLink);
      }
    }
    return loads;
  }
}
