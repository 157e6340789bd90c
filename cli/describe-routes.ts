import { pathsTo } from '../core/flow-routes.ts';
import { type FlowSpec, type Network, type Path, phaseAt } from '../core/network.ts';
import { type Time, toSeconds } from '../core/time.ts';

const MOST_ALIKE_SHOWN = 3;

/** What `check --routes` adds: each receiver's path, and when it changes. */
export function describeRoutes(network: Network, listsAll = false): string {
  const lines = ['\nRoutes'];
  for (const flow of network.flows) {
    const { name } = network.sessions[flow.session];
    if (network.flows[flow.id - 1]?.session !== flow.session) lines.push(`  ${name}`);
    for (const line of describeFlow(network, flow, listsAll)) lines.push(`    ${line}`);
  }
  return network.flows.length > 0 ? `${lines.join('\n')}\n` : '';
}

function describeFlow(network: Network, flow: FlowSpec, listsAll: boolean): string[] {
  const { nodes, links, routes } = network;
  const lines: string[] = [];
  // By group and router: how many of a flow's receivers have the same paths but for their own link.
  const alike = new Map<string, number>();
  for (const receiver of flow.receivers.keys()) {
    const exits = routes.linksFrom(receiver);
    if (exits.length === 1 && !listsAll) {
      const key = `${nodes[receiver].group} behind ${nodes[links[exits[0]].to].name}`;
      const count = (alike.get(key) ?? 0) + 1;
      alike.set(key, count);
      if (count > MOST_ALIKE_SHOWN) continue;
    }
    const paths = pathsTo(network, flow, receiver).filter(({ end }) => end > flow.start);
    for (const [index, path] of paths.entries()) {
      const text = describePath(network, path, Math.max(path.start, flow.start));
      lines.push(index === 0 ? text : `  from ${toSeconds(path.start)} s: ${text}`);
    }
  }
  for (const [key, count] of alike) {
    if (count > MOST_ALIKE_SHOWN) lines.push(`… and ${count - MOST_ALIKE_SHOWN} more of ${key}, which --all lists`);
  }
  return lines;
}

function describePath({ nodes, links, routes }: Network, path: Path, time: Time): string {
  const hops = path.links.map((link) => links[link]);
  const names = [hops[0].from, ...hops.map(({ to }) => to)].map((node) => nodes[node].name);
  const costsFrom = routes.convergence === undefined ? 0 : time - routes.convergence;
  const cost = hops.reduce((sum, link) => sum + phaseAt(link, costsFrom).cost, 0);
  const delay = hops.reduce((sum, link) => sum + phaseAt(link, time).delay, 0);
  const state = hops.every((link) => phaseAt(link, time).up) ? '' : ', with a link down';
  return `${names.join(' → ')} (cost ${Number(cost.toFixed(3))}, delay ${toSeconds(delay)} s${state})`;
}
