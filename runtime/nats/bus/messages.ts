// What the conductor and the workers say to each other. A note is JSON, may be lost and may come twice:
// each states how things stand, and is repeated until it has had its effect.
import type { LinkRecord, NodeRecord } from '../../../core/records.ts';
import type { Time } from '../../../core/time.ts';
import type { Shards } from '../../../scenario/placement.ts';
import type { ScenarioBundle } from '../../../scenario/scenario.ts';
import type { Taps } from '../../run-handle.ts';

/** The conductor looks for workers. This note, `hello` and `end` are the same in every release. */
interface Call {
  readonly type: 'call';
}

export interface Hello {
  readonly type: 'hello';
  /** Tells apart two processes that claim one shard. */
  readonly instance: string;
  readonly host: string;
  readonly release: string;
  /** The digest of its plug-ins. */
  readonly plugins: string;
}

export interface End {
  readonly type: 'end';
  readonly failure?: string;
}

interface Welcome {
  readonly type: 'welcome';
  readonly instance: string;
}

/** A worker's answer to the call of a second conductor. */
interface Taken {
  readonly type: 'taken';
}

export interface Orders {
  readonly type: 'orders';
  /** The highest counts. */
  readonly serial: number;
  /** Null is as fast as it goes. */
  readonly speed: number | null;
  /** While it is set, a worker finishes its round and begins another only to reach `meetAt`. */
  readonly paused: boolean;
  readonly meetAt: Time;
}

export interface Status {
  readonly type: 'status';
  readonly serial: number;
  /** The serial of the orders that it follows. */
  readonly obeying: number;
  /** Left out until its actors are built. Null if it has none. */
  readonly progress?: Progress | null;
  /** Whether the conductor holds all its observations. */
  readonly drained: boolean;
  readonly failure?: string;
  /** The signal that asks it to end. */
  readonly signal?: string;
}

export interface Progress {
  readonly now: Time;
  /** The end of the last round that it began. */
  readonly horizon: Time;
  readonly lagSeconds: number;
}

/** From the stand-in of a process that is too busy to speak. */
interface Busy {
  readonly type: 'busy';
}

interface Goodbye {
  readonly type: 'goodbye';
}

export type Note = Call | Hello | End | Welcome | Taken | Orders | Status | Busy | Goodbye;

/** The parcel from which a worker builds its actors. It holds no code. */
export interface Assignment {
  readonly bundle: ScenarioBundle;
  readonly shards: Shards;
  readonly taps: Taps;
  readonly paced: boolean;
  /** Whether it needs a stand-in. */
  readonly large: boolean;
}

/** The parcel with one worker's part of the results. */
export interface ShardRecords {
  readonly time: Time;
  readonly nodes: readonly NodeRecord[];
  readonly links: readonly LinkRecord[];
}
