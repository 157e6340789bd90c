import type { AnyStateMachine } from 'xstate';
import type { ZodType } from 'zod';
import type { FigureKinds } from './descriptor.ts';
import type { Problem } from './errors.ts';
import type { ReceiverHost, SenderHost } from './host.ts';
import type { Packet } from './packet.ts';
import type { Time } from './time.ts';
import type { VideoPlan } from './video.ts';

/** Results of a protocol's own, in seconds, bits a second and fractions. */
export type Figures = { readonly [name: string]: Figure | undefined };
export type Figure = number | string | boolean | null | readonly Figure[] | Figures;

/** One half of a protocol, from its start time to its stop time. */
export interface Endpoint {
  /** A data packet reached a receiver, `lost` packets after the one before it in its group. */
  onData?(packet: Packet, lost: number): void;
  /**
   * Takes the packets that a later one of their group has overtaken. With it, `onData` gets no copies, and on a path that
   * reorders, `lost` counts a gap only once it has stood for longer than packets have been late.
   */
  onLateData?(packet: Packet): void;
  onControl?(packet: Packet): void;
  /** The last chance to send. Timers and machines stop, and groups are left, without its help. */
  onStop?(): void;
  /** Goes into summary.json. It may be called at any time, and must change nothing. */
  figures?(): Figures;
  /** Plain data for the protocol's `evaluate`, under the same rule. */
  notes?(): unknown;
}

/** A rule for protocols that a plug-in was seen to break. */
export interface Lapse extends Problem {
  /** Whether the run can be repeated in spite of it. */
  readonly repeatable: boolean;
}

/** A plug-in's protocol or endpoint, as the runtime wraps it. */
export type Watched<Part> = Part & { readonly lapses?: readonly Lapse[] };

export interface PlotSpec {
  readonly title: string;
  /** `bps`, `s` and `fraction` are scaled for reading; anything else is shown as it is. */
  readonly unit: string;
  /** Steps, the default, suit a value that holds until the next. */
  readonly style?: 'steps' | 'line' | 'points';
}

/** A finished flow, with truths that its endpoints could not know. */
export interface FlowOutcome<Params> {
  readonly params: Params;
  readonly warmup: Time;
  /** The flow's stop, or the time that the run reached if that is earlier. */
  readonly end: Time;
  /** Null if the sender never started. */
  readonly senderNotes: unknown;
  readonly receivers: readonly ReceiverOutcome[];
}

export interface ReceiverOutcome {
  readonly host: string;
  readonly start: Time;
  readonly stop: Time;
  /** A visit of at most a second on a live path, which may end before anything could come. */
  readonly passedBy: boolean;
  readonly throughput: number;
  /** Null if the receiver never started. */
  readonly notes: unknown;
  /** The least that a link of its path has left at `time`, after other sessions' constant-rate traffic. */
  spareBandwidth(time: Time): number;
}

export interface Evaluation {
  readonly flow?: Figures;
  /** In the order of the outcome's receivers. */
  readonly receivers?: readonly Figures[];
}

export interface Protocol<Params> {
  /** What scenarios call it: lower-case letters, digits and hyphens. */
  readonly name: string;
  readonly description: string;
  /** `either` is multicast where a sender has several receivers. */
  readonly delivery: 'multicast' | 'unicast' | 'either';
  /** A zod object that gives every optional key its default. */
  readonly params: ZodType<Params>;
  /** For export and for the inspector. */
  readonly machines?: { readonly receiver?: AnyStateMachine; readonly sender?: AnyStateMachine };
  /** False for parameters with which it runs none of them, so that the inspector draws none. */
  startsMachines?(params: Params): boolean;
  readonly plots?: Readonly<Record<string, PlotSpec>>;
  /** Those of its figures that are numbers. From this `expect`, the summary and the pages know how to treat each. */
  readonly figureKinds?: FigureKinds;
  /** The bandwidth that each level needs, from level 1 up. It gives `bestLevel`. */
  levelRates?(params: Params): readonly number[];
  /** The sending rate, if it never varies and every receiver gets all of it. */
  constantRate?(params: Params): number;
  /** The most packets a second that the sender can be asked for, if its parameters fix that. */
  peakPacketRate?(params: Params): number;
  /** Lets its sessions carry real video. */
  video?(params: Params): VideoPlan;
  sender(host: SenderHost, params: Params): Endpoint;
  receiver(host: ReceiverHost, params: Params): Endpoint;
  /** Figures that need more than one endpoint's view. */
  evaluate?(outcome: FlowOutcome<Params>): Evaluation;
}

export type AnyProtocol = Protocol<unknown>;

/** Gives `sender` and `receiver` the type of the parameters. */
export function defineProtocol<Params>(protocol: Protocol<Params>): Protocol<Params> {
  return protocol;
}
