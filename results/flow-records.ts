import type { FlowSpec, Network } from '../core/network.ts';
import type { ReceiverRecord, Records, SenderRecord } from '../core/records.ts';
import type { Time } from '../core/time.ts';

export interface FlowRecords {
  readonly flow: FlowSpec;
  readonly sender: SenderRecord;
  /** In the flow's order. */
  readonly receivers: readonly { node: number; start: Time; stop: Time; record: ReceiverRecord }[];
}

const sorted = new WeakMap<Records, readonly FlowRecords[]>();

/** The hosts' records, sorted by flow. The summary, each CSV file and the report all ask. */
export function recordsByFlow(network: Network, records: Records): readonly FlowRecords[] {
  let flows = sorted.get(records);
  if (flows === undefined) {
    const senders: SenderRecord[] = [];
    for (const node of records.nodes) for (const record of node.senders) senders[record.flow] = record;
    const receivers = network.flows.map(() => new Map<number, ReceiverRecord>());
    for (const node of records.nodes)
      for (const record of node.receivers) receivers[record.flow].set(node.node, record);
    flows = network.flows.map((flow) => {
      const rows: FlowRecords['receivers'][number][] = [];
      flow.receivers.forEach((start, node) =>
        rows.push({
          node,
          start,
          stop: flow.stops?.get(node) ?? flow.stop,
          record: receivers[flow.id].get(node) as ReceiverRecord,
        }),
      );
      return { flow, sender: senders[flow.id], receivers: rows };
    });
    sorted.set(records, flows);
  }
  return flows;
}
