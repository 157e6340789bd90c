// What the conductor and the workers say to each other. A note is JSON, may be lost and may come twice:
// each states how things stand, and is repeated until it has had its effect.
import type { WorkerCounts } from '../../../scenario/placement/shards.ts';
import type { Assignment, Orders, Progress } from '../../spread/control-data.ts';

/** The conductor looks for workers. This note, `hello` and `end` only ever gain fields, so that releases can meet. */
export interface Call {
  readonly type: 'call';
  /** The conductor's. Its sessions count upwards. */
  readonly instance: string;
  readonly attempt: number;
}

export interface Hello {
  readonly type: 'hello';
  /** Tells apart two processes that claim one shard. */
  readonly instance: string;
  readonly host: string;
  readonly release: string;
  /** The digest of its plug-ins. */
  readonly plugins: string;
  /** How many attempts it knows of under other conductors. */
  readonly attempts: number;
}

export interface End {
  readonly type: 'end';
  readonly failure?: string;
}

interface Welcome {
  readonly type: 'welcome';
  readonly instance: string;
  readonly attempt: number;
}

/** A worker's answer to the call of a second conductor. */
interface Taken {
  readonly type: 'taken';
}

interface OrdersNote extends Orders {
  readonly type: 'orders';
}

export interface Status {
  readonly type: 'status';
  readonly serial: number;
  /** Left out until its actors are built. Null if it has none. */
  readonly progress?: Progress | null;
  readonly failure?: string;
  /** The signal that asks it to end. */
  readonly signal?: string;
}

/** From the heartbeat thread of a process that is too busy to speak. It belongs to no session. */
interface Busy {
  readonly type: 'busy';
  readonly instance: string;
}

interface Goodbye {
  readonly type: 'goodbye';
}

export type Note = Call | Hello | End | Welcome | Taken | OrdersNote | Status | Busy | Goodbye;

export interface NatsAssignment extends Assignment {
  readonly workerCounts: WorkerCounts;
  /** Whether a worker needs a heartbeat thread. */
  readonly large: boolean;
}
