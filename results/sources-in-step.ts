import { pathsTo } from '../core/flow-routes.ts';
import type { FlowSpec, Network } from '../core/network.ts';
import type { Results } from './results.ts';
import type { ReceiverSummary } from './summary.ts';

/** Losses differ by more than chance once they are this many standard deviations apart, and by this factor. */
const LEAST_DEVIATIONS = 4;
const LEAST_FACTOR = 1.5;

/** What a flow's receivers behind one link were sent, and what queues dropped of it, as means over the receivers. */
class Share {
  private receivers = 0;
  private sentToAll = 0;
  private droppedOfAll = 0;

  constructor(readonly flow: FlowSpec) {}

  get sent(): number {
    return this.sentToAll / this.receivers;
  }

  get loss(): number {
    return this.droppedOfAll / this.sentToAll;
  }

  add({ packets, lost, lostTo }: ReceiverSummary): void {
    this.receivers++;
    this.sentToAll += packets + lost;
    this.droppedOfAll += lostTo.queue;
  }
}

export interface UnequalLoss {
  readonly link: number;
  readonly least: number;
  readonly most: number;
  /** All whose sources are evenly spaced there. */
  readonly sessions: ReadonlySet<string>;
}

/**
 * Sources with even gaps keep their phase to each other, so a full queue drops the same one's packets again and again.
 * Finds the queue at which such sources lost most unequally, if any did.
 */
export function findSourcesInStep(results: Results): UnequalLoss | undefined {
  let worst: UnequalLoss | undefined;
  for (const [link, shares] of sharesAtFullQueues(results)) {
    const sorted = [...shares.values()].sort((a, b) => a.loss - b.loss);
    const [low, high] = [sorted[0], sorted[sorted.length - 1]];
    const excess = high.loss - low.loss;
    const deviation = Math.sqrt(high.loss / high.sent + high.loss / low.sent);
    const overlap = low.flow.start < high.flow.stop && high.flow.start < low.flow.stop;
    if (!overlap || excess <= LEAST_DEVIATIONS * deviation || high.loss < LEAST_FACTOR * low.loss) continue;
    if (worst !== undefined && excess <= worst.most - worst.least) continue;
    const sessions = new Set([...shares.keys()].map(({ session }) => results.network.sessions[session].name));
    worst = { link, least: low.loss, most: high.loss, sessions };
  }
  return worst;
}

function isEvenlySpaced({ sessions }: Network, flow: FlowSpec): boolean {
  const { protocol, params } = sessions[flow.session];
  return protocol.constantRate !== undefined && (params as { jitter?: unknown } | undefined)?.jitter === false;
}

function sharesAtFullQueues({ network, summary }: Results): Map<number, Map<FlowSpec, Share>> {
  const { nodes, sessions } = network;
  const byLink = new Map<number, Map<FlowSpec, Share>>();
  const flows = network.flows.filter((flow) => isEvenlySpaced(network, flow));
  if (flows.length < 2) return byLink;
  const rows = new Map(summary.receivers.map((row) => [JSON.stringify([row.session, row.sender, row.host]), row]));
  for (const flow of flows) {
    for (const receiver of flow.receivers.keys()) {
      const row = rows.get(
        JSON.stringify([sessions[flow.session].name, nodes[flow.sender].name, nodes[receiver].name]),
      );
      if (row === undefined || row.packets + row.lost === 0) continue;
      // Only the queue that dropped most on the path can be told from the receiver's losses.
      let fullest: number | undefined;
      for (const link of pathsTo(network, flow, receiver).flatMap((path) => path.links.toReversed())) {
        const drops = fullest === undefined ? 0 : summary.links[fullest].queueDrops;
        if (summary.links[link].queueDrops > drops) fullest = link;
      }
      if (fullest === undefined) continue;
      const shares = byLink.get(fullest) ?? new Map<FlowSpec, Share>();
      const share = shares.get(flow) ?? new Share(flow);
      byLink.set(fullest, shares.set(flow, share));
      share.add(row);
    }
  }
  return byLink;
}
