import type { FlowSpec } from '../../core/network.ts';
import { hostAddress } from '../../protocols/ip/datagram.ts';
import { applyRecord, type GroupRecord, NO_SOURCE, type SourceFilter, wants } from '../../protocols/ip/igmp.ts';
import { HIGHEST_GROUP } from '../../services/host/port.ts';

/** No host joins it, so it stands for every address that has no member. */
const EMPTY_GROUP = 0;

export interface MembershipChange {
  readonly type: 'join' | 'leave';
  readonly flow: number;
  readonly group: number;
}

interface Group {
  readonly number: number;
  /** By node. */
  readonly members: Map<number, SourceFilter>;
}

/** Turns programs' joins and leaves into their hosts'. An address has one of the flows' groups while it has members. */
export class Memberships {
  private readonly groups = new Map<number, Group>();
  /** The one that has been free longest goes first, since its last packets are off the network. */
  private readonly free = Array.from({ length: HIGHEST_GROUP }, (_, index) => index + 1);

  /** `flows` has one for each sender, so a host that wants only some senders joins only their trees. */
  constructor(private readonly flows: readonly FlowSpec[]) {}

  groupAt(address: number): number {
    return this.groups.get(address)?.number ?? EMPTY_GROUP;
  }

  /** What the host must do. Undefined if there is no room for another group. */
  hear(node: number, record: GroupRecord): MembershipChange[] | undefined {
    const group = this.groups.get(record.group) ?? this.open(record.group);
    if (group === undefined) return undefined;
    const before = group.members.get(node) ?? NO_SOURCE;
    const after = applyRecord(before, record);
    if (after.excludes || after.sources.size > 0) group.members.set(node, after);
    else group.members.delete(node);
    if (group.members.size === 0) {
      this.groups.delete(record.group);
      this.free.push(group.number);
    }
    return this.flows.flatMap(({ id: flow, sender, receivers }): MembershipChange[] => {
      const [did, does] = [before, after].map((filter) => wants(filter, hostAddress(sender)));
      if (did === does || !receivers.has(node)) return [];
      return [{ type: does ? 'join' : 'leave', flow, group: group.number }];
    });
  }

  private open(address: number): Group | undefined {
    const number = this.free.shift();
    if (number !== undefined) this.groups.set(address, { number, members: new Map() });
    return this.groups.get(address);
  }
}
