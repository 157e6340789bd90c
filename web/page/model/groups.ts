import { groups } from 'd3-array';
import type { Receiver, Run } from './run.ts';

export interface Group {
  readonly label: string;
  readonly members: readonly Receiver[];
}

/** Receivers in the finest grouping that gives at most `most` groups: by host, host group, session or protocol. */
export function groupReceivers(run: Run, receivers: readonly Receiver[], most: number): Group[] {
  const { nodes, summary } = run.data;
  const hasManySessions = receivers.some(({ session }) => session !== receivers[0].session);
  const within = (name: string, { session }: Receiver): string =>
    hasManySessions ? `${name} (${summary.sessions[session].name})` : name;
  const labellings: ((receiver: Receiver) => string)[] = [
    (receiver) => within(receiver.name, receiver),
    (receiver) => within(nodes[receiver.node].group, receiver),
    ({ session }) => summary.sessions[session].name,
    ({ session }) => summary.sessions[session].protocol,
  ];
  for (const labelOf of labellings) {
    const grouped = groups(receivers, labelOf);
    if (grouped.length <= most) return grouped.map(([label, members]) => ({ label, members }));
  }
  return [{ label: 'all receivers', members: receivers }];
}
