import { linksOf } from '../../core/flow-routes.ts';
import type { FlowSpec, LinkPhase, Network } from '../../core/network.ts';
import { SECOND, type Time } from '../../core/time.ts';
import type { TcpParams } from '../../protocols/tcp/params.ts';
import { tcp } from '../../protocols/tcp/tcp.ts';
import { knownParam } from './traffic.ts';

const USUAL_PACKET_SIZE = 1000;
/** TCP's window grows until a queue overflows, so only one this long lets it grow large. */
const LONG_QUEUE = 100_000;

/** The most that one direction holds at a time, in the phase in which it holds most. */
export interface Held {
  readonly phase: LinkPhase;
  readonly onWire: number;
  readonly queued: number;
  /** Those of `queued` that arrive before the end of the run. Of the others only a time is kept. */
  readonly queuedToArrive: number;
}

/** Estimates the packets in a network from what its senders may send and its links let through. */
export class PacketsHeld {
  /** By link: what its flows offer it, and for how long at most. */
  private readonly packetRates: Float64Array;
  private readonly bitRates: Float64Array;
  private readonly spans: Float64Array;
  /** By link. */
  private readonly hasMulticast: Uint8Array;
  /** By node, for the flow in hand. */
  private readonly arriving: Float64Array;

  constructor(private readonly network: Network) {
    const { links, nodes, flows } = network;
    [this.packetRates, this.bitRates, this.spans] = [0, 1, 2].map(() => new Float64Array(links.length));
    this.hasMulticast = new Uint8Array(links.length);
    this.arriving = new Float64Array(nodes.length);
    for (const flow of flows) {
      this.follow(flow, (link, packetRate, bits) => {
        this.packetRates[link] += packetRate;
        this.bitRates[link] += packetRate * bits;
        this.spans[link] = Math.max(this.spans[link], flow.stop - flow.start);
        this.hasMulticast[link] |= Number(flow.multicast);
      });
    }
  }

  on(link: number): Held | undefined {
    const offered = this.packetRates[link] / SECOND;
    if (offered === 0) return undefined;
    const { duration, links } = this.network;
    let most: Held | undefined;
    for (const phase of links[link].phases) {
      const { start, end, up, bandwidth, delay, jitter, reorder, queue } = phase;
      const sent = up ? offered * Math.min(1, bandwidth / this.bitRates[link]) : 0;
      const span: Time = Math.min(this.spans[link], Math.min(end, duration) - start);
      // A group's packets come only once a join has crossed the link, and none is kept that would arrive too late.
      const usable = duration - start - delay * (start === 0 ? 1 + this.hasMulticast[link] : 1);
      const onWire =
        sent * Math.max(0, Math.min(delay + jitter + (reorder ? reorder.rate * reorder.by : 0), span, usable));
      const room = Math.min(
        queue.limit,
        (8 * queue.limitBytes * this.packetRates[link]) / this.bitRates[link],
        queue.type === 'red' ? Math.max(2 * queue.maxThreshold, 1 / queue.weight) : Infinity,
      );
      const queued = up ? Math.min(room, (offered - sent) * span) : 0;
      const queuedToArrive = Math.min(queued, ((offered - sent) * (duration - start) * sent) / offered);
      if (most === undefined || onWire + queued > most.onWire + most.queued)
        most = { phase, onWire, queued, queuedToArrive };
    }
    return most;
  }

  /** The link that holds most of a flow's packets, and how many. Copies on other links share them. */
  fullestOf(flow: FlowSpec): { link: number; packets: number } {
    const fullest = { link: 0, packets: 0 };
    this.follow(flow, (link, packetRate) => {
      const { onWire = 0, queuedToArrive = 0 } = this.on(link) ?? {};
      const packets = ((onWire + queuedToArrive) * packetRate) / this.packetRates[link];
      if (packets > fullest.packets) Object.assign(fullest, { link, packets });
    });
    return fullest;
  }

  /** Down the flow's tree, with the packets a second that the links above let through. */
  private follow(flow: FlowSpec, visit: (link: number, packetRate: number, bits: number) => void): void {
    const { links, sessions } = this.network;
    const bits = 8 * Number(knownParam(sessions[flow.session], 'packetSize') ?? USUAL_PACKET_SIZE);
    this.arriving[flow.sender] = this.peakPacketRate(flow, bits);
    if (!(this.arriving[flow.sender] > 0)) return;
    for (const id of linksOf(this.network, flow)) {
      const { from, to, phases } = links[id];
      visit(id, this.arriving[from], bits);
      this.arriving[to] = Math.min(this.arriving[from], fastest(phases) / bits);
    }
  }

  private peakPacketRate(flow: FlowSpec, bits: number): number {
    const { links, sessions } = this.network;
    const { protocol, params } = sessions[flow.session];
    if (protocol !== tcp) return protocol.peakPacketRate?.(params) ?? 0;
    const path = linksOf(this.network, flow).map((link) => links[link].phases);
    const { variant, maxWindow = Infinity, size = Infinity, sizeShape, packetSize } = params as TcpParams;
    // BBR keeps its queue short, however long that may be.
    if (variant === 'bbr') return 0;
    const window = Math.min(maxWindow, sizeShape === undefined ? size / packetSize : Infinity);
    const grows = path.some((phases) =>
      phases.some(({ queue }) => Math.min(window, queue.limit, (8 * queue.limitBytes) / bits) >= LONG_QUEUE),
    );
    // Slow start sends two packets for each that gets through.
    return grows ? (2 * path.reduce((least, phases) => Math.min(least, fastest(phases)), Infinity)) / bits : 0;
  }
}

function fastest(phases: readonly LinkPhase[]): number {
  return phases.reduce((most, { bandwidth }) => Math.max(most, bandwidth), 0);
}
