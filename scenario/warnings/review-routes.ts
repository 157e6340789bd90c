import { linksOf, pathsIn, treeAt } from '../../core/flow-routes.ts';
import { type FlowSpec, type LinkPhase, type Network, phaseAt, reverseOf, type Routes } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { formatTime } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { LinkTable } from '../network/link-table.ts';
import { TooManyRouteUpdates } from '../routes/router-graph.ts';
import type { Declaration } from '../schema.ts';
import { Carries, Traffic } from './traffic.ts';

/** A link that is down while a receiver's path crosses it, though another path works. */
interface Detour {
  readonly link: number;
  readonly time: Time;
  readonly receiver: number;
}

/** Warns of `routing` and costs that can have no effect. */
export function reviewRouting(declaration: Declaration, network: Network, findings: Findings): void {
  reviewCosts(declaration, network, findings);
  if (declaration.routing === undefined || network.openEnded || network.sessions.length === 0 || movesAny(network))
    return;
  const advice =
    "take down a link of a session's path that has a way round it, at least this long before the session stops";
  findings.warn(['routing', 'convergence'], `has no effect, since no route moves; ${advice}, or remove routing`);
}

/** Warns of routes that stay on a dead link. */
export function reviewDetours(declaration: Declaration, network: Network, table: LinkTable, findings: Findings): void {
  const isEverDown = (phases: readonly LinkPhase[]): boolean => phases.some(({ up }) => !up);
  if (declaration.routing !== undefined || ![...table.allPhases()].some(isEverDown)) return;
  try {
    for (const { link, time, receiver } of findDetours(new Traffic(network))) {
      const { from, to } = network.links[link];
      const [near, far, host] = [from, to, receiver].map((node) => `"${network.nodes[node].name}"`);
      const fault = `the path to ${host} stays on the link from ${near} to ${far}, which is down at ${formatTime(time)}`;
      const message = `${fault}, although there is a way round it; for routes that move, add routing: { convergence: 200ms }`;
      findings.warn(placeOfOutage(declaration, table, link, time), message, 'detour');
    }
  } catch (error) {
    if (!(error instanceof TooManyRouteUpdates)) throw error;
  }
}

function movesAny(network: Network): boolean {
  const fixed = { ...network, routes: network.routes.withConvergence(undefined) };
  return network.flows.some((flow) => {
    const usual = new Set(treeAt(fixed, flow, 0));
    return linksOf(network, flow).some((link) => !usual.has(link));
  });
}

/** One for each link. */
function* findDetours(traffic: Traffic): Generator<Detour> {
  const { network } = traffic;
  const { links, routes } = network;
  const found = new Set<number>();
  const isDown = (link: number, time: Time): boolean => !phaseAt(links[link], time).up;
  const failsEver = (link: number): boolean =>
    [link, reverseOf(link)].some(
      (id) => routes.linksFrom(links[id].from).length > 1 && links[id].phases.some(({ up }) => !up),
    );
  const needsWayBack = ({ multicast }: FlowSpec, link: number): boolean =>
    multicast || (traffic.on([reverseOf(link)]) & Carries.feedback) !== 0;

  let moving: Routes | undefined;
  for (const flow of network.flows) {
    if (!linksOf(network, flow).some(failsEver)) continue;
    const [fixed, quickest] = [routes, (moving ??= routes.withConvergence(0))].map((one) => one.from(flow.sender));
    // Hosts behind one router have the same choices.
    const seen = new Set<number>();
    for (const receiver of flow.receivers.keys()) {
      const exits = routes.linksFrom(receiver);
      if (seen.size === seen.add(exits.length === 1 ? links[exits[0]].to : receiver).size) continue;
      const usual = fixed.pathAt(receiver, 0).links;
      for (const path of pathsIn(quickest, receiver, flow.stop)) {
        const time = Math.max(path.start, flow.start);
        if (
          time >= Math.min(path.end, flow.stop) ||
          path.links.some((link) => isDown(link, time) || isDown(reverseOf(link), time))
        )
          continue;
        const link = usual.find((id) => isDown(id, time) || (needsWayBack(flow, id) && isDown(reverseOf(id), time)));
        if (link !== undefined && found.size < found.add(link).size) yield { link, time, receiver };
      }
    }
  }
}

function placeOfOutage({ events }: Declaration, table: LinkTable, link: number, time: Time): Path {
  const has = (ids: readonly number[] = []): boolean => ids.includes(link) || ids.includes(reverseOf(link));
  let latest = -1;
  for (const [index, { at, set }] of events.entries()) {
    const cuts = (set.up === false || set.reverse?.up === false) && at <= time && has(table.targets[index]);
    if (cuts && (latest < 0 || at >= events[latest].at)) latest = index;
  }
  if (latest >= 0) return ['events', latest];
  const declared = table.members.findIndex(has);
  return declared >= 0 ? ['links', declared] : ['cells'];
}

function reviewCosts({ links, events, routing }: Declaration, network: Network, findings: Findings): void {
  const placeOf = (path: Path, given: Declaration['events'][number]['set'] | Declaration['links'][number]): Path[] =>
    given.cost !== undefined
      ? [[...path, 'cost']]
      : given.reverse?.cost !== undefined
        ? [[...path, 'reverse', 'cost']]
        : [];
  const declared = links.flatMap((link, index) => placeOf(['links', index], link));
  const changed = events.flatMap(({ at, set }, index) => (at > 0 ? placeOf(['events', index, 'set'], set) : []));
  if (declared.length + changed.length > 0 && !hasCycle(network)) {
    const message = 'has no effect, since there is only one path between any two nodes; add a second, or remove it';
    for (const path of [...declared, ...changed]) findings.warn(path, message);
  } else if (routing === undefined) {
    const message = 'has no effect, since routes stay as they are at the start; add routing: { convergence: 200ms }';
    for (const path of changed) findings.warn(path, message);
  }
}

function hasCycle({ nodes, links }: Network): boolean {
  const parents = Int32Array.from(nodes.keys());
  const rootOf = (start: number): number => {
    let node = start;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (const { id, from, to } of links) {
    if (id > reverseOf(id)) continue;
    if (rootOf(from) === rootOf(to)) return true;
    parents[rootOf(from)] = rootOf(to);
  }
  return false;
}
