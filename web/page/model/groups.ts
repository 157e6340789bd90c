import { groups } from 'd3-array';
import type { Receiver, Run } from './run.ts';
import { toldApart } from './told-apart.ts';

export interface Group {
  readonly label: string;
  readonly members: readonly Receiver[];
}

/** Receivers in the finest grouping that gives at most `most` groups: by host, host group, session or protocol. */
export function groupReceivers(run: Run, receivers: readonly Receiver[], most: number): Group[] {
  const { nodes, summary } = run.data;
  const labellings: ((receiver: Receiver) => string)[] = [
    (receiver) => run.describe(receiver),
    toldApart(
      receivers,
      ({ node }) => nodes[node].group,
      ({ summary: { session } }) => session,
    ),
    ({ session }) => summary.sessions[session].name,
    ({ session }) => summary.sessions[session].protocol,
  ];
  for (const labelOf of labellings) {
    const grouped = groups(receivers, labelOf);
    if (grouped.length <= most) return grouped.map(([label, members]) => ({ label, members }));
  }
  return [{ label: 'all receivers', members: receivers }];
}
