import { type Network, NO_LINK, reverseOf, type RouteTree } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';

/** A node's routes in the tree of one root. */
interface Entry {
  readonly tree: RouteTree;
  readonly uplink: number;
  /** Most roots send to one host, whose route needs no map. */
  firstHost: number;
  firstLink: number;
  others: Map<number, number> | undefined;
}

/**
 * One node's unicast routes, each filled in when a packet first needs it. A reply goes back along the tree that the
 * request came by, so the table is by a packet's root and then by its destination.
 */
export class ForwardingTable {
  private byRoot: (Entry | undefined)[] = [];
  /** No route moves between these times. */
  private start: Time = 0;
  private end: Time = LONG_AGO;

  constructor(
    private readonly network: Network,
    private readonly node: number,
  ) {}

  linkFor(now: Time, packet: WirePacket): number {
    if (now >= this.end) this.clear(now);
    const { root, destination } = packet;
    const entry = this.byRoot[root] ?? this.addEntry(now, root);
    if (destination === entry.firstHost) return entry.firstLink;
    if (destination !== root) return entry.others?.get(destination) ?? this.addRoute(now, entry, destination);
    return packet.sentAt >= this.start ? entry.uplink : this.latestHop(now, entry.tree, packet.source).up;
  }

  private clear(now: Time): void {
    [this.start, this.end] = this.network.routes.epochAt(now);
    this.byRoot = [];
  }

  private addEntry(now: Time, root: number): Entry {
    const tree = this.network.routes.from(root);
    const entry = { tree, uplink: tree.uplink(this.node, now), firstHost: -1, firstLink: NO_LINK, others: undefined };
    return (this.byRoot[root] = entry);
  }

  private addRoute(now: Time, entry: Entry, host: number): number {
    const link = this.latestHop(now, entry.tree, host).down;
    if (entry.firstHost >= 0) (entry.others ??= new Map()).set(host, link);
    else [entry.firstHost, entry.firstLink] = [host, link];
    return link;
  }

  /**
   * This node's links on the latest path between the root and `host` that passes through it. So a packet that is left
   * behind on an old path goes on along that, and does not turn back.
   */
  private latestHop(now: Time, tree: RouteTree, host: number): { up: number; down: number } {
    const { links, routes } = this.network;
    for (let time = now; time >= 0; time = routes.epochAt(time)[0] - 1) {
      for (let down = NO_LINK, at = host; ;) {
        const up = tree.uplink(at, time);
        if (at === this.node) return { up, down };
        if (up === NO_LINK) break;
        down = reverseOf(up);
        at = links[up].to;
      }
    }
    return { up: NO_LINK, down: NO_LINK };
  }
}
