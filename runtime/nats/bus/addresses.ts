// Who and what on the bus, as numbers. Subjects are made of these and never of a scenario's names.
import { MAX_WORKERS, type Role, ROLES, type Shards } from '../../../scenario/placement.ts';

export const CONDUCTOR = ROLES.length * MAX_WORKERS;

export function addressOf(role: Role, shard: number): number {
  return ROLES.indexOf(role) * MAX_WORKERS + shard;
}

export function roleAt(address: number): Role {
  return ROLES[Math.floor(address / MAX_WORKERS)];
}

export function shardAt(address: number): number {
  return address % MAX_WORKERS;
}

export function nameAt(address: number): string {
  return address === CONDUCTOR ? 'conductor' : `${roleAt(address)}-${shardAt(address)}`;
}

export function workerAddresses(shards: Shards): number[] {
  return ROLES.flatMap((role) => Array.from({ length: shards[role] }, (_, shard) => addressOf(role, shard)));
}

const GROUPS_PER_FLOW = 1024;
const FIRST_GROUP_CHANNEL = CONDUCTOR + 3;

/** A publisher's streams of parcels. The one that it keeps for a single peer has that peer's address as its channel. */
export const Channel = { assignment: CONDUCTOR + 1, records: CONDUCTOR + 2 } as const;

export function groupChannel(flow: number, group: number): number {
  return FIRST_GROUP_CHANNEL + flow * GROUPS_PER_FLOW + group;
}

export class Subjects {
  readonly everything: string;
  readonly allWorkers: string;
  /** An empty message here tells onlookers that the run is over. */
  readonly end: string;
  private readonly prefix: string;
  private readonly direct = new Map<number, string>();

  constructor(run: string) {
    this.prefix = `layercast.${run}`;
    this.everything = `${this.prefix}.>`;
    this.allWorkers = `${this.prefix}.workers`;
    this.end = `${this.prefix}.end`;
  }

  of(address: number): string {
    let subject = this.direct.get(address);
    if (subject === undefined) {
      subject = `${this.prefix}.${address === CONDUCTOR ? 'conductor' : `${roleAt(address)}.${shardAt(address)}`}`;
      this.direct.set(address, subject);
    }
    return subject;
  }

  group(channel: number): string {
    const index = channel - FIRST_GROUP_CHANNEL;
    return `${this.prefix}.group.${Math.floor(index / GROUPS_PER_FLOW)}.${index % GROUPS_PER_FLOW}`;
  }
}
