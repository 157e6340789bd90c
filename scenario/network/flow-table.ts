import { type FlowSpec, reverseOf, type SessionSpec } from '../../core/network.ts';
import { RandomStream } from '../../core/random.ts';
import type { Time } from '../../core/time.ts';
import { withCommas } from '../../core/units.ts';
import type { Findings } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import type { Declaration } from '../schema.ts';
import type { LinkTable } from './link-table.ts';
import { type NodeTable, pairUp } from './node-table.ts';
import { RouteFinder } from './route-finder.ts';

/** Expands sessions into flows, each with its tree. */
export class FlowTable {
  readonly flows: FlowSpec[] = [];
  private readonly routes: RouteFinder | undefined;
  private receiverCount = 0;
  private routeSteps = 0;

  constructor(
    private readonly declaration: Declaration,
    private readonly nodes: NodeTable,
    private readonly links: LinkTable,
    private readonly findings: Findings,
  ) {
    // With a link missing through another mistake, "unreachable" would be its echo.
    const linksAreWhole = !findings.errors.some(({ path }) => path[0] !== 'sessions' && path[0] !== 'events');
    this.routes = linksAreWhole ? new RouteFinder(nodes.nodes, links) : undefined;
  }

  add(session: SessionSpec): void {
    const { sender, receivers, start, stop = Infinity, spread } = this.declaration.sessions[session.id];
    const path = ['sessions', session.id];
    if (stop <= start) this.findings.error([...path, 'stop'], 'must be later than start');
    if (start >= this.declaration.duration)
      this.findings.warn([...path, 'start'], 'the run ends before this session starts');

    const senders = this.nodes.lookUpHosts(sender, [...path, 'sender']);
    const listed = new Set<number>();
    for (const [index, name] of [receivers].flat().entries()) {
      const place = [...path, 'receivers', index];
      const ids = this.nodes.lookUpHosts(name, place);
      const repeated = ids.find((id) => listed.has(id));
      if (repeated !== undefined) this.findings.error(place, `"${this.nameOf(repeated)}" is listed twice; remove one`);
      for (const id of ids) listed.add(id);
    }
    const pairs = pairUp(senders, [...listed]);
    this.receiverCount += pairs.length;
    if (this.receiverCount > LIMITS.receivers) {
      return this.findings.error(
        path,
        `this passes the limit of ${withCommas(LIMITS.receivers)} receivers in all sessions`,
      );
    }

    const audiences = new Map<number, Map<number, Time>>(senders.map((id) => [id, new Map()]));
    for (const [from, to] of pairs) {
      const random = new RandomStream(this.declaration.seed, 'start', session.name, this.nameOf(from), this.nameOf(to));
      audiences.get(from)?.set(to, start + Math.floor(spread * random.next()));
    }
    for (const [from, audience] of audiences) {
      const { delivery } = session.protocol;
      const multicast = delivery === 'multicast' || (delivery === 'either' && audience.size > 1);
      const parts = multicast ? [audience] : Array.from(audience, (entry) => new Map([entry]));
      for (const part of parts) {
        const flowStart = multicast ? start : [...part.values()][0];
        const flow = { session: session.id, multicast, sender: from, start: flowStart, receivers: part };
        if (!this.route({ ...flow, stop: Math.min(stop, this.declaration.duration) })) return;
      }
    }
  }

  private route(flow: Omit<FlowSpec, 'id' | 'uplinks' | 'downlinks'>): boolean {
    const { sender } = flow;
    const refuse = (message: string): boolean => {
      this.findings.error(['sessions', flow.session, 'receivers'], message);
      return false;
    };
    if (flow.receivers.has(sender))
      return refuse(`"${this.nameOf(sender)}" cannot receive from itself; remove it here`);
    if (this.routes === undefined) return false;
    const uplinks = new Map<number, number>();
    const downlinks = new Map<number, Map<number, number>>();
    for (const receiver of flow.receivers.keys()) {
      const path = this.routes.pathBetween(sender, receiver);
      if (path === undefined) {
        const advice = 'add links that join them through routers, since hosts do not forward';
        return refuse(`"${this.nameOf(receiver)}" cannot be reached from "${this.nameOf(sender)}"; ${advice}`);
      }
      this.routeSteps += path.length;
      if (this.routeSteps > LIMITS.routeSteps)
        return refuse(`all paths together pass the limit of ${withCommas(LIMITS.routeSteps)} links`);
      for (const id of path) {
        const { from, to } = this.links.links[id];
        uplinks.set(to, reverseOf(id));
        downlinks.set(from, (downlinks.get(from) ?? new Map<number, number>()).set(receiver, id));
      }
    }
    const id = this.flows.length;
    this.flows.push({ id, ...flow, uplinks, downlinks });
    this.nodes.nodes[sender].role = 'sender';
    for (const node of [sender, ...uplinks.keys()]) this.nodes.nodes[node].flows.push(id);
    return true;
  }

  private nameOf(node: number): string {
    return this.nodes.nodes[node].name;
  }
}
