import type { Network, SessionSpec } from '../../core/network.ts';
import type { Findings } from '../input/findings.ts';
import type { SessionParams } from '../input/read-params.ts';
import { RouteFinder } from '../routes/route-finder.ts';
import { Topology } from '../routes/topology.ts';
import { type Declaration, sessionName } from '../schema.ts';
import { checkSize } from './check-size.ts';
import { describeEvent } from './describe-event.ts';
import { FlowTable } from './flow-table.ts';
import type { LinkChanges } from './link-changes.ts';
import { LinkTable } from './link-table.ts';
import { NodeTable } from './node-table.ts';
import { planExpectations } from './plan-expectations.ts';
import { planRecording } from './plan-recording.ts';
import { planVideo } from './plan-video.ts';

/** Expands a declaration, unless it is too large. The network is sound only if `findings` gained no error. */
export function buildNetwork(
  declaration: Declaration,
  sessionParams: readonly SessionParams[],
  changes: LinkChanges,
  findings: Findings,
): { network: Network; links: LinkTable } | undefined {
  const { name = '', seed, duration, warmup } = declaration;
  const nodes = new NodeTable(declaration, findings);
  if (!checkSize(declaration, sessionParams, nodes, findings)) return undefined;
  const links = new LinkTable(declaration, nodes, changes, findings);
  const topology = new Topology(nodes.nodes, links.links, links.outgoing);
  const routes = new RouteFinder(topology, declaration.routing?.convergence);
  const flowTable = new FlowTable(declaration, nodes, { routes, links: links.links }, findings);
  if (warmup >= duration) findings.error(['warmup'], 'leaves nothing to measure; make it shorter than duration');

  const names = new Set<string>();
  const sessions = declaration.sessions.map((declared, id): SessionSpec => {
    const { protocol, params } = sessionParams[id];
    const session = { id, name: sessionName(declared), protocol, params };
    if (names.has(session.name)) {
      findings.error(['sessions', id, 'name'], `two sessions are named "${session.name}"; give each a name of its own`);
    }
    names.add(session.name);
    flowTable.add(session);
    return { ...session, video: planVideo(declared, session, nodes, changes.files, findings) };
  });

  const flows = flowTable.build(sessions);

  let lookahead = Infinity;
  for (const phases of links.allPhases()) for (const { delay } of phases) lookahead = Math.min(lookahead, delay);
  const network = {
    name,
    seed,
    duration,
    warmup,
    lookahead,
    nodes: nodes.nodes,
    links: links.links,
    cells: links.cells.cells,
    routes,
    sessions,
    flows,
    events: declaration.events.flatMap((event) => describeEvent(event, duration)).sort((a, b) => a.at - b.at),
    expectations: planExpectations({ declaration, nodes, links, sessions, findings }),
    recording: planRecording(declaration, nodes, flows),
  };
  return { network, links };
}
