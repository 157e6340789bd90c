import type { FlowSpec, Network, NodeSpec } from '../core/network.ts';
import type { EndpointRecord, Records } from '../core/records.ts';
import { SECOND, type Time } from '../core/time.ts';
import { type FlowRecords, recordsByFlow } from './flow-records.ts';

/** An unfinished run's time axis grows in such steps. */
const OPEN_END: Time = 20 * SECOND;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * What the results of an open-ended run are about: the time that it took, and of its flows on demand those that were
 * used, each for as long as it was.
 */
export function usedPart(whole: Network, all: Records, complete: boolean): { network: Network; records: Records } {
  const { time } = all;
  const isOnDemand = (flow: FlowSpec): boolean => whole.sessions[flow.session].onDemand === true;
  const declared = whole.flows.filter((flow) => !isOnDemand(flow));
  // In the order of their first packets, so that the live view's rows keep their places.
  const used = recordsByFlow(whole, all)
    .flatMap((flow) => (isOnDemand(flow.flow) ? (usedFlow(flow) ?? []) : []))
    .sort((a, b) => a.start - b.start);
  const sessions = whole.sessions.filter(({ id, onDemand }) => !onDemand || used.some(({ session }) => session === id));
  const kept = [...declared, ...used];
  const places = new Map(kept.map(({ id }, place) => [id, place]));
  const flows = kept.map((flow, id) => ({ ...flow, id, session: sessions.indexOf(whole.sessions[flow.session]) }));
  // Every host answers, so a sender is one that sent more than it got.
  const isSender = (node: number): boolean => {
    const { senders, receivers } = all.nodes[node];
    return sum(senders.map(({ bytes }) => bytes)) > sum(receivers.map(({ reception }) => reception.bytes));
  };

  const renumbered = <End extends EndpointRecord>(ends: readonly End[]): End[] =>
    ends.flatMap((end) => (places.has(end.flow) ? { ...end, flow: places.get(end.flow) as number } : []));
  const nodeWithin = (node: NodeSpec): NodeSpec => ({
    ...node,
    role: isSender(node.id) ? 'sender' : node.role,
    flows: node.flows
      .flatMap((flow) => places.get(flow) ?? [])
      .filter((flow) => flows[flow].sender === node.id || flows[flow].receivers.has(node.id)),
  });
  return {
    network: {
      ...whole,
      duration: complete ? time : (Math.floor(time / OPEN_END) + 1) * OPEN_END,
      nodes: whole.nodes.map(nodeWithin),
      sessions: sessions.map((session, id) => ({ ...session, id })),
      flows,
      events: whole.events.filter(({ at }) => at < time),
    },
    records: {
      ...all,
      nodes: all.nodes.map((node) => ({
        ...node,
        senders: renumbered(node.senders),
        receivers: renumbered(node.receivers),
      })),
    },
  };
}

function usedFlow({ flow, sender, receivers }: FlowRecords): FlowSpec | undefined {
  const sent = sender.use;
  if (sent === undefined) return undefined;
  const spans = receivers.flatMap(({ node, record }) => {
    // The one receiver of a unicast flow has a row even while all that was sent is still on its way.
    const span = record.use ?? (flow.multicast ? undefined : sent);
    return span ? { node, start: span.first, stop: span.last + 1 } : [];
  });
  return {
    ...flow,
    start: sent.first,
    stop: Math.max(sent.last + 1, ...spans.map(({ stop }) => stop)),
    receivers: new Map(spans.map(({ node, start }) => [node, start])),
    stops: new Map(spans.map(({ node, stop }) => [node, stop])),
  };
}
