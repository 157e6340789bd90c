import type { FlowSpec, Network } from '../core/network.ts';
import type { ReceiverRecord, Records, SenderRecord } from '../core/records.ts';
import type { Time } from '../core/time.ts';

export interface FlowRecords {
  readonly flow: FlowSpec;
  readonly sender: SenderRecord;
  /** In the flow's order. */
  readonly receivers: readonly { node: number; start: Time; record: ReceiverRecord }[];
}

/** The hosts' records, sorted by flow. */
export function recordsByFlow(network: Network, records: Records): FlowRecords[] {
  const senders: SenderRecord[] = [];
  const receivers = network.flows.map(() => new Map<number, ReceiverRecord>());
  for (const node of records.nodes) {
    for (const record of node.senders) senders[record.flow] = record;
    for (const record of node.receivers) receivers[record.flow].set(node.node, record);
  }
  return network.flows.map((flow) => ({
    flow,
    sender: senders[flow.id],
    receivers: Array.from(flow.receivers, ([node, start]) => ({
      node,
      start,
      record: receivers[flow.id].get(node) as ReceiverRecord,
    })),
  }));
}
