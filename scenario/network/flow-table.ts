import { linksOf, pathsIn } from '../../core/flow-routes.ts';
import { type FlowSpec, type Network, type SessionSpec } from '../../core/network.ts';
import { multicastAddress } from '../../core/packet.ts';
import { RandomStream } from '../../core/random.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { withCommas } from '../../core/units.ts';
import type { Findings } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import { TooManyRouteUpdates } from '../routes/router-graph.ts';
import type { Declaration } from '../schema.ts';
import { type NodeTable, pairUp } from './node-table.ts';
import { VisitPlan } from './plan-visits.ts';

type PlannedFlow = Omit<FlowSpec, 'id' | 'address' | 'senderLag'>;
type Routed = Pick<Network, 'routes' | 'links'>;

/** Expands sessions into flows, and checks that each has its routes. */
export class FlowTable {
  private readonly planned: PlannedFlow[] = [];
  private canRoute: boolean;
  /** By node, the last session that listed it. */
  private readonly listedIn: Int32Array;
  private readonly visits: VisitPlan;
  private routeSteps = 0;

  constructor(
    private readonly declaration: Declaration,
    private readonly nodes: NodeTable,
    private readonly routed: Routed,
    private readonly findings: Findings,
  ) {
    // With a link missing through another mistake, "unreachable" would be its echo.
    this.canRoute = !findings.errors.some(({ path }) => path[0] !== 'sessions' && path[0] !== 'events');
    this.listedIn = new Int32Array(nodes.nodes.length).fill(-1);
    this.visits = new VisitPlan(declaration, nodes, findings);
  }

  add(session: SessionSpec): void {
    const { sender, receivers, start, stop = Infinity, spread } = this.declaration.sessions[session.id];
    const path = ['sessions', session.id];
    if (stop <= start) this.findings.error([...path, 'stop'], 'must be later than start');

    const senders = this.nodes.lookUpHosts(sender, [...path, 'sender']);
    const listed: number[] = [];
    for (const [index, name] of [receivers].flat().entries()) {
      const place = [...path, 'receivers', index];
      let repeated: number | undefined;
      for (const id of this.nodes.lookUpHosts(name, place)) {
        if (this.listedIn[id] === session.id) repeated ??= id;
        else listed.push(id);
        this.listedIn[id] = session.id;
      }
      if (repeated !== undefined) this.findings.error(place, `"${this.nameOf(repeated)}" is listed twice; remove one`);
    }

    const audiences = new Map<number, Map<number, Time>>(senders.map((id) => [id, new Map()]));
    const { seed } = this.declaration;
    for (const [from, to] of pairUp(senders, listed)) {
      const share = spread && new RandomStream(seed, 'start', session.name, this.nameOf(from), this.nameOf(to)).next();
      audiences.get(from)?.set(to, start + Math.floor(spread * share));
    }
    for (const [from, audience] of audiences) {
      const { delivery } = session.protocol;
      const multicast = delivery === 'multicast' || (delivery === 'either' && audience.size > 1);
      const parts = multicast ? [audience] : Array.from(audience, (entry) => new Map([entry]));
      for (const part of parts) {
        const flowStart = multicast ? start : [...part.values()][0];
        const flow = { session: session.id, multicast, sender: from, start: flowStart, receivers: part };
        const end = Math.min(stop, this.declaration.duration);
        const visits = this.visits.of(session.id, part, end);
        if (this.visits.pastLimit || !this.plan({ ...flow, stop: end, ...(visits && { visits }) })) return;
      }
    }
  }

  build(sessions: readonly SessionSpec[]): FlowSpec[] {
    if (!this.canRoute || this.visits.pastLimit) return [];
    return this.planned.map((flow, id) => {
      this.nodes.nodes[flow.sender].role = 'sender';
      this.nodes.addFlow(id, [flow.sender, ...flow.receivers.keys()]);
      const senderLag = this.lagOf(flow, sessions[flow.session]);
      return { id, ...flow, address: addressOf(id, flow), senderLag };
    });
  }

  /**
   * Constant-rate senders that start together would reach a cell's medium at the same instants, packet after packet,
   * as real ones never do. So each starts at a random point of its first gap.
   */
  private lagOf(flow: PlannedFlow, { name, protocol, params }: SessionSpec): Time {
    if (protocol.constantRate === undefined || !this.declaration.cells?.length) return 0;
    if (!linksOf(this.routed, flow).some((link) => this.routed.links[link].cell !== undefined)) return 0;
    const gap = SECOND / (protocol.peakPacketRate?.(params) || Infinity);
    const [receiver] = flow.receivers.keys();
    const ends = (flow.multicast ? [flow.sender] : [flow.sender, receiver]).map((node) => this.nameOf(node));
    const share = new RandomStream(this.declaration.seed, 'lag', name, ...ends).next();
    return Math.floor(share * Math.min(gap, Math.max(0, flow.stop - flow.start)));
  }

  private plan(flow: PlannedFlow): boolean {
    const { sender } = flow;
    const refuse = (message: string): boolean => {
      this.findings.error(['sessions', flow.session, 'receivers'], message);
      return false;
    };
    if (flow.receivers.has(sender))
      return refuse(`"${this.nameOf(sender)}" cannot receive from itself; remove it here`);
    if (!this.canRoute) return false;
    try {
      const tree = this.routed.routes.from(sender);
      for (const receiver of flow.receivers.keys()) {
        const paths = pathsIn(tree, receiver, flow.stop);
        if (paths[0].links.length === 0) {
          const advice = 'add links that join them through routers, since hosts do not forward';
          return refuse(`"${this.nameOf(receiver)}" cannot be reached from "${this.nameOf(sender)}"; ${advice}`);
        }
        for (const { links } of paths) this.routeSteps += links.length;
        if (this.routeSteps > LIMITS.routeSteps) {
          this.canRoute = false;
          const advice = `use fewer receivers, or fewer ${paths.length > 1 ? 'failures' : 'routers'} on the way to them`;
          return refuse(`all paths together pass the limit of ${withCommas(LIMITS.routeSteps)} links; ${advice}`);
        }
      }
    } catch (error) {
      if (!(error instanceof TooManyRouteUpdates)) throw error;
      this.findings.error(['routing'], error.message);
      return (this.canRoute = false);
    }
    this.planned.push(flow);
    return true;
  }

  private nameOf(node: number): string {
    return this.nodes.nodes[node].name;
  }
}

/** Each multicast flow gets an address of its own. */
export function addressOf(id: number, { multicast, receivers }: Pick<FlowSpec, 'multicast' | 'receivers'>): number {
  return multicast ? multicastAddress(id) : [...receivers.keys()][0];
}
