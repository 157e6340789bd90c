import type { Distribution, Percentiles } from './histogram.ts';
import type { LossTally } from './loss-tally.ts';
import type { Figures, Lapse } from './protocol.ts';
import type { Time } from './time.ts';
import type { Value } from './value.ts';
import type { VideoRecord } from './video.ts';

// What actors hand over for the results. All of it is plain data and Float64Arrays, so that it can cross NATS.
// Counts leave out the warm-up; series do not. A series holds its columns one after another for each bin.
// In an open-ended run it may end early, and the bins that it lacks are zeros.

export interface Records {
  /** How far the run got. */
  readonly time: Time;
  /** By id. */
  readonly nodes: readonly NodeRecord[];
  readonly links: readonly LinkRecord[];
  readonly cells: readonly CellRecord[];
}

export interface NodeRecord {
  readonly node: number;
  readonly fingerprint: number;
  /** Packets that reached it, the warm-up included. */
  readonly arrivals: number;
  readonly senders: readonly SenderRecord[];
  readonly receivers: readonly ReceiverRecord[];
}

export const LinkColumn = {
  bytes: 0,
  waitingTime: 1,
  queueDrops: 2,
  channelLosses: 3,
  downDrops: 4,
  marked: 5,
} as const;
export const LINK_COLUMNS = 6;

/** Of the packets whose first bit went in a bin. */
export const WaitColumn = { mean: 0, longest: 1 } as const;
export const WAIT_COLUMNS = 2;

export interface LinkRecord {
  readonly link: number;
  readonly fingerprint: number;
  readonly offered: number;
  readonly delivered: number;
  readonly queueDrops: number;
  readonly downDrops: number;
  readonly channelLosses: number;
  readonly inFlight: number;
  readonly lossBursts: number;
  readonly retries: number;
  readonly marked: number;
  readonly reordered: number;
  readonly duplicated: number;
  /** The sum of the times that packets spent waiting. */
  readonly waitingTime: Time;
  readonly bytesSent: number;
  /** From offer to first bit. Null if no packet was sent. */
  readonly queueDelay: Distribution | null;
  /** Empty if the link was never used. */
  readonly series: Float64Array;
  /** Empty if no packet ever waited. */
  readonly waitSeries: Float64Array;
}

/** What a cell's time went on. A frame's part includes its acknowledgement, or the wait for one. */
export const AIRTIME_USES = ['down', 'up', 'broadcast', 'collisions', 'backoff'] as const;
export type AirtimeUse = (typeof AIRTIME_USES)[number];
/** Of a cell's series: the time for each use, and then the count of collisions. */
export const CELL_COLUMNS = AIRTIME_USES.length + 1;

export interface CellRecord {
  readonly cell: number;
  /** In the order of `AIRTIME_USES`. */
  readonly airtime: readonly Time[];
  /** Each link's frames with their backoffs, from the cell's first link on. */
  readonly linkAirtime: Float64Array;
  /** The same without the broadcast frames. */
  readonly unicastAirtime: Float64Array;
  /** By session, each frame once. */
  readonly sessionAirtime: Float64Array;
  /** Every try counts. */
  readonly frames: number;
  readonly collisions: number;
  /** The frames that were in those. */
  readonly collidedFrames: number;
  readonly series: Float64Array;
}

/** One transition of a machine. States are paths from the machine's root, such as `subscription.S`. */
export interface StepKind {
  /** The machine's label, or '' for a host's only machine. */
  readonly machine: string;
  /** The event's type; `after <delay>` for a delay; `start` for the first step. */
  readonly event: string;
  readonly guard: string;
  readonly actions: readonly string[];
  readonly source: string;
  /** '' for a transition that leaves no state. */
  readonly target: string;
  /** The innermost active states afterwards. */
  readonly active: readonly string[];
}

/** A host's steps, in columns of numbers and JSON, which take little memory and are quick to send. */
export interface StepsRecord {
  readonly times: readonly Time[];
  /** Indexes into `kindTexts`, each of which is a `StepKind`. */
  readonly kinds: readonly number[];
  readonly kindTexts: readonly string[];
  /** For the last steps, which were recorded in detail: what changed in the context, and the event's other fields. */
  readonly changes: readonly string[];
  readonly data: readonly string[];
}

export interface PlotLine {
  readonly plot: string;
  readonly line: string;
  readonly times: readonly Time[];
  readonly values: readonly number[];
}

/** What one life of an endpoint has to say. */
export interface VisitRecord {
  readonly figures: Figures;
  readonly notes: Value;
}

/** The first and last times at which one end of a flow had a packet to do with. */
export interface UseRecord {
  readonly first: Time;
  readonly last: Time;
}

export interface EndpointRecord extends VisitRecord {
  readonly flow: number;
  readonly controlPackets: number;
  readonly controlBytes: number;
  /** Those before the latest. */
  readonly earlierVisits?: readonly VisitRecord[];
  readonly detailed: boolean;
  readonly steps: StepsRecord;
  /** Steps that were past the limit for this host. */
  readonly stepsOmitted: number;
  readonly plots: readonly PlotLine[];
  /** Only of a plug-in. */
  readonly lapses?: readonly Lapse[];
  /** Only of a flow on demand, once it has been used. */
  readonly use?: UseRecord;
}

export interface SenderRecord extends EndpointRecord {
  readonly bytes: number;
  /** One column: bytes of data sent. */
  readonly series: Float64Array;
}

export const ReceiverColumn = { bytes: 0, packets: 1, lost: 2, delay: 3 } as const;
export const RECEIVER_COLUMNS = 4;

/** True causes of the losses that a receiver put down to each. */
export interface LossGuesses {
  readonly congestion: LossTally;
  readonly wireless: LossTally;
}

export interface ReceptionRecord {
  readonly packets: number;
  readonly bytes: number;
  readonly lost: number;
  readonly lostTo: LossTally;
  readonly guesses: LossGuesses | null;
  /** The sum of the packets' one-way delays. */
  readonly delay: Time;
  readonly longestGap: Time;
  /** For each visit so far: from joining to its first packet, or null if none came. */
  readonly joinWaits: readonly (Time | null)[];
  /** Over 1, 10 and 100 seconds. */
  readonly worstLoss: readonly number[];
  readonly series: Float64Array;
}

export interface LevelRecord {
  /** Time spent at each level, by level. */
  readonly held: readonly Time[];
  readonly heldInLastTenth: readonly Time[];
  /** After the warm-up. A visit's first level and its end are none. */
  readonly changes: number;
  /** In threes: when a visit began, a level that it settled at, and when it came there. */
  readonly settlings: readonly number[];
  /** The changes of level, as far as the limit for this host. */
  readonly changeTimes: readonly Time[];
  readonly changeLevels: readonly number[];
  readonly changesOmitted: number;
  /** One column: the level at the end of each bin. */
  readonly series: Float64Array;
}

export interface ReceiverRecord extends EndpointRecord {
  readonly reception: ReceptionRecord;
  readonly delays: Percentiles | null;
  /** Null for a protocol without levels. */
  readonly levels: LevelRecord | null;
  /** Null unless its picture is to be rebuilt. */
  readonly video: VideoRecord | null;
}
