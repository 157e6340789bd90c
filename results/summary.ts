import type { Descriptor } from '../core/descriptor.ts';
import type { Condition } from '../core/expectation.ts';
import type { Distribution, Percentiles } from '../core/histogram.ts';
import type { LossTally } from '../core/loss-tally.ts';
import type { Figures } from '../core/protocol.ts';
import type { AirtimeUse, LossGuesses, Records } from '../core/records.ts';
import type { VideoSummary } from './video-result.ts';

export const RESULTS_VERSION = 1;

/** How a run ended. */
export interface RunOutcome {
  readonly records: Records;
  /** False if it was stopped early. */
  readonly complete: boolean;
  /** Worker processes; 0 in one process. */
  readonly workers: number;
  /** How often it started, if it can start more than once. */
  readonly attempts?: number;
  readonly wallSeconds: number;
  /** The furthest that a paced run fell behind the wall clock. */
  readonly lagSeconds: number;
}

/** summary.json, in seconds, bits a second and fractions. Only `run` depends on how the run was hosted. */
export interface Summary {
  readonly version: number;
  readonly name: string;
  readonly seed: number;
  readonly complete: boolean;
  /** False if an outside program took part, or a plug-in broke a rule. */
  readonly repeatable: boolean;
  /** The virtual time that the run reached. */
  readonly duration: number;
  readonly warmup: number;
  readonly digest: string;
  readonly run: RunSummary;
  readonly sessions: readonly SessionSummary[];
  readonly receivers: readonly ReceiverSummary[];
  /** In the order of the network's links. */
  readonly links: readonly LinkSummary[];
  /** Only if the scenario has any. */
  readonly cells?: readonly CellSummary[];
  /** Likewise. */
  readonly expectations?: readonly ExpectationSummary[];
  /** By protocol. Releases before 0.3.0 wrote none. */
  readonly descriptors?: Readonly<Record<string, ProtocolDescriptors>>;
}

/** Of the `figures` of a protocol's receivers, and of its sessions and flows. */
export type ProtocolDescriptors = Readonly<Record<'receiver' | 'session', readonly Descriptor[]>>;

export interface ExpectationSummary extends Condition {
  readonly holds: boolean;
  /** With `over: each` it is the worst one's. Null if any lacks the figure. */
  readonly value: number | null;
  /** The receiver, session, link or cell that is furthest beyond a bound, or nearest to one. */
  readonly worst: { readonly name: string; readonly value: number | null } | null;
  readonly counted: number;
  /** Of those, how many are beyond a bound or lack the figure. */
  readonly outside: number;
  /** Receivers that churn or zap, and were too briefly present to have the figure. */
  readonly leftOut: number;
}

interface RunSummary {
  readonly wallSeconds: number;
  readonly packetHops: number;
  readonly workers: number;
  readonly attempts: number;
  readonly lagSeconds: number;
  readonly versions: { readonly layercast: string; readonly node: string };
}

export interface SessionSummary {
  readonly name: string;
  readonly protocol: string;
  readonly receivers: number;
  /** Data, summed over the session's senders. */
  readonly sendingRate: number | null;
  /** Control packets sent by both ends. */
  readonly controlPackets: number;
  readonly controlRate: number | null;
  /** Of its receivers' throughputs. */
  readonly jainIndex: number | null;
  /** The protocol's own. Those of several flows are combined, each as its descriptor says. */
  readonly figures: Figures;
  /** Only for a session with several flows. */
  readonly flows?: readonly FlowSummary[];
}

export interface FlowSummary {
  readonly sender: string;
  /** Only for a unicast flow. */
  readonly receiver?: string;
  readonly sendingRate: number | null;
  readonly figures: Figures;
}

export interface ReceiverSummary {
  readonly session: string;
  readonly host: string;
  readonly sender: string;
  readonly packets: number;
  readonly lost: number;
  readonly lossRate: number | null;
  readonly lostTo: LossTally;
  readonly throughput: number | null;
  /** The narrowest link of its path, as a mean over the time that it was present. */
  readonly pathCapacity: number;
  readonly meanDelay: number | null;
  /** One way. */
  readonly delay: Readonly<Record<keyof Percentiles, number | null>>;
  /** The longest time without a data packet. */
  readonly longestGap: number | null;
  /** By the window's length in seconds. */
  readonly worstLoss: Readonly<Record<'1' | '10' | '100', number | null>>;
  /** How often its path changed while it was present. */
  readonly routeChanges: number;
  /** These two are of the measured time. */
  readonly visits: number;
  readonly activeTime: number;
  /** The mean wait from joining to the first data packet. A visit that got none counts by its length. */
  readonly joinTime: number | null;
  readonly levelChanges?: number;
  readonly level?: number;
  readonly finalLevel?: number;
  readonly bestLevel?: number;
  readonly convergenceTime?: number | null;
  /** For each guess of the protocol's, the true causes. */
  readonly lossGuesses?: LossGuesses;
  /** These three are lifted from the protocol's figures of the same names. */
  readonly fairnessIndex?: number | null;
  readonly residualLoss?: number | null;
  readonly psnr?: number | null;
  readonly video?: VideoSummary;
  readonly figures?: Figures;
}

export interface LinkSummary {
  readonly from: string;
  readonly to: string;
  readonly name?: string;
  /** The cell's name, if this joins a station and its access point. */
  readonly cell?: string;
  readonly offered: number;
  readonly delivered: number;
  readonly queueDrops: number;
  readonly downDrops: number;
  readonly channelLosses: number;
  readonly inFlight: number;
  readonly lossBursts: number;
  readonly retries: number;
  readonly marked: number;
  /** Of the delivered packets, those that came late, and those that came twice. */
  readonly reordered: number;
  readonly duplicated: number;
  readonly meanQueue: number | null;
  /** The wait from offer to first bit. Each figure is null if no packet was sent. */
  readonly queueDelay: Readonly<Record<keyof Distribution, number | null>>;
  readonly utilization: number | null;
}

export interface CellSummary {
  readonly name: string;
  readonly accessPoint: string;
  readonly stations: number;
  /** The share of the time in which a frame was on the air or waited for its backoff. A full cell has 1. */
  readonly airtime: number | null;
  /** The parts of `airtime`. */
  readonly airtimeOf: Readonly<Record<AirtimeUse, number | null>>;
  /** Sent, with every try. */
  readonly frames: number;
  /** Times that several frames were sent at once. */
  readonly collisions: number;
  /** The share of `frames` that were in a collision. */
  readonly collisionRate: number | null;
}
