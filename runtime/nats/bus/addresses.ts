// Who and what on the bus, as numbers. Subjects are made of these and never of a scenario's names.
import {
  type WorkerCounts,
  MAX_WORKERS,
  ROLES,
  workersOf,
  type WorkerRole,
} from '../../../scenario/placement/shards.ts';
import { GROUPS_PER_FLOW } from '../../spread/carrier.ts';

/** Each has a block of addresses. Releases recognise each other by these, so a new kind goes at the end. */
const KINDS = [...ROLES, 'conductor', 'region'] as const;

export const CONDUCTOR = addressOf('conductor', 0);

export function addressOf(kind: (typeof KINDS)[number], shard: number): number {
  return KINDS.indexOf(kind) * MAX_WORKERS + shard;
}

export function roleAt(address: number): WorkerRole {
  return KINDS[Math.floor(address / MAX_WORKERS)] as WorkerRole;
}

export function shardAt(address: number): number {
  return address % MAX_WORKERS;
}

export function nameAt(address: number): string {
  return address === CONDUCTOR ? 'conductor' : `${roleAt(address)}-${shardAt(address)}`;
}

/** By worker. */
export function workerAddresses(workerCounts: WorkerCounts): number[] {
  return workersOf(workerCounts).map(({ role, shard }) => addressOf(role, shard));
}

const ADDRESSES = KINDS.length * MAX_WORKERS;

/** A publisher's streams of chunked messages. Its feed for a single peer has that peer's address as its channel. */
export const Channel = { assignment: ADDRESSES, records: ADDRESSES + 1 } as const;

/** Rounds take turns on two channels, since a worker may send a batch before its last has been read. */
export function batchChannel(reader: number, round: number): number {
  return 2 * (ADDRESSES + reader) + (round % 2);
}

export function groupChannel(group: number, round: number): number {
  return batchChannel(ADDRESSES + group, round);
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

  group(key: number): string {
    return `${this.prefix}.group.${Math.floor(key / GROUPS_PER_FLOW)}.${key % GROUPS_PER_FLOW}`;
  }
}
