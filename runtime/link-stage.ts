import type { Inlet, Observation, Outlet } from '../core/actor.ts';
import type { LinkSpec, Network } from '../core/network.ts';
import type { WirePacket } from '../core/packet.ts';
import type { LinkRecord } from '../core/records.ts';
import type { Time } from '../core/time.ts';
import { LinkShaper } from '../services/linkshaper/link-shaper.ts';
import type { Taps } from './run-handle.ts';

/** The link shapers that one thread runs. */
export class LinkStage implements Outlet {
  /** By link. */
  private readonly shapers: (LinkShaper | undefined)[];

  constructor(
    network: Network,
    ids: readonly number[],
    inletOf: (link: LinkSpec) => Inlet,
    { capture = [] }: Taps,
    observe: (observation: Observation) => void,
  ) {
    const capturing = (inlet: Inlet): Inlet => ({
      deliver(time, link, packet) {
        if (!packet.isSignal && time < network.duration) observe({ type: 'capture', time, link, packet });
        inlet.deliver(time, link, packet);
      },
    });
    this.shapers = network.links.map(() => undefined);
    for (const id of ids) {
      const inlet = inletOf(network.links[id]);
      this.shapers[id] = new LinkShaper(network, network.links[id], capture.includes(id) ? capturing(inlet) : inlet);
    }
  }

  /** An offer for a link elsewhere is ignored. */
  offer(time: Time, link: number, packet: WirePacket): void {
    this.shapers[link]?.offer(time, packet);
  }

  offerAll(time: Time, links: readonly number[], except: number, packet: WirePacket): void {
    for (let index = 0; index < links.length; index++) {
      if (links[index] !== except) this.shapers[links[index]]?.offer(time, packet);
    }
  }

  record(time: Time): LinkRecord[] {
    return this.shapers.flatMap((shaper) => shaper?.record(time) ?? []);
  }
}
