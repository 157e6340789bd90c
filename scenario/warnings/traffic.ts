import { linksOf } from '../../core/flow-routes.ts';
import { type Network, reverseOf, type SessionSpec } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { cbr } from '../../protocols/cbr/cbr.ts';
import { dash } from '../../protocols/dash/dash.ts';
import { type PlayerParams, transportOf } from '../../protocols/dash/params.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { strata } from '../../protocols/strata/strata.ts';
import { udp } from '../../protocols/udp/udp.ts';
import { wmfc } from '../../protocols/wmfc/wmfc.ts';

/** What one direction of a link carries, as bits. Joins and leaves do not count, since they are never queued or lost. */
export const Carries = {
  data: 1,
  feedback: 2,
  markable: 4,
  multicast: 8,
  layers: 16,
  unicast: 32,
  bursts: 64,
} as const;

/** A built-in protocol's parameter. Nothing is assumed of what a plug-in's mean. */
export function knownParam({ protocol, params }: SessionSpec, key: string): unknown {
  // A player's variant decides whether its connection is ECN-capable.
  if (protocol === dash && key === 'ecn') return transportOf(params as PlayerParams).server.ecn;
  return BUILT_IN_PROTOCOLS.includes(protocol) ? (params as Record<string, unknown>)[key] : undefined;
}

export const isSteeredByMarks = ({ protocol }: SessionSpec): boolean => protocol === wmfc;

/** Which directions the flows use, and until when. */
export class Traffic {
  private readonly kinds: Uint8Array;
  private readonly stops: Float64Array;
  private readonly packetSizes: Float64Array;

  constructor(readonly network: Network) {
    this.kinds = new Uint8Array(network.links.length);
    this.stops = new Float64Array(network.links.length);
    this.packetSizes = new Float64Array(network.links.length);
    // Such a network is there for traffic from outside, which may be anything, anywhere and at any time.
    if (network.openEnded || network.sessions.length === 0) {
      this.kinds.fill(0xff);
      this.stops.fill(Infinity);
      this.packetSizes.fill(Infinity);
    }
    for (const flow of network.flows) {
      const { session: id, multicast, stop } = flow;
      const session = network.sessions[id];
      const isPlugin = !BUILT_IN_PROTOCOLS.includes(session.protocol);
      const markable =
        isPlugin || isSteeredByMarks(session) || session.protocol === strata || knownParam(session, 'ecn') === true;
      const isLayered = isPlugin || (multicast && session.protocol !== cbr);
      const down =
        Carries.data |
        (markable ? Carries.markable : 0) |
        (multicast ? Carries.multicast : Carries.unicast) |
        (isLayered ? Carries.layers : 0);
      const packetSize = Number(knownParam(session, 'packetSize') ?? Infinity);
      const holdsBack = knownParam(session, 'smallQueues') === true;
      const up = session.protocol === cbr || session.protocol === udp ? 0 : Carries.feedback;
      for (const link of linksOf(network, flow)) {
        const { from, cell } = network.links[link];
        const isHeldBack = holdsBack && from === flow.sender && cell === undefined;
        this.kinds[link] |= isHeldBack ? down : down | Carries.bursts;
        this.kinds[reverseOf(link)] |= up;
        this.packetSizes[link] = Math.max(this.packetSizes[link], packetSize);
        this.stops[link] = this.stops[reverseOf(link)] = Math.max(this.stops[link], stop);
      }
    }
  }

  /** All that any of these directions carries. */
  on(links: readonly number[]): number {
    return links.reduce((kinds, id) => kinds | this.kinds[id], 0);
  }

  /** Of the data in any of these directions, in bytes. Infinity if that is not known, or there is none. */
  largestPacket(links: readonly number[]): number {
    return links.reduce((largest, id) => Math.max(largest, this.packetSizes[id]), 0) || Infinity;
  }

  /** When the last session over any of these links stops. */
  end(links: readonly number[]): Time {
    return links.reduce((latest, id) => Math.max(latest, this.stops[id]), 0);
  }

  /** A direction in words, by its groups if it stands for several. */
  describe(links: readonly number[]): string {
    const { from, to } = this.network.links[links[0]];
    const last = this.network.links[links[links.length - 1]];
    const name = (id: number, other: number): string => this.network.nodes[id][id === other ? 'name' : 'group'];
    return `from ${name(from, last.from)} to ${name(to, last.to)}`;
  }
}
