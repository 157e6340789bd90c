import { ALWAYS, timesInTree } from '../../core/flow-routes.ts';
import type { FlowSpec, Network } from '../../core/network.ts';
import { SECOND, toSeconds } from '../../core/time.ts';
import type { PageFlow } from './page-data.ts';

export function pageTree(network: Network, flow: FlowSpec): Pick<PageFlow, 'tree' | 'timesInTree'> {
  const times = timesInTree(network, flow);
  // JSON has no Infinity.
  const never = network.duration + SECOND;
  const moving = [...times]
    .filter(([, spans]) => spans !== ALWAYS)
    .map(([link, spans]) => [link, spans.map((span) => span.map((time) => toSeconds(Math.min(time, never))))]);
  return { tree: [...times.keys()], timesInTree: Object.fromEntries(moving) };
}
