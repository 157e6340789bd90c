import type { ExpectationSpec } from './expectation.ts';
import type { ReceiverHost, SenderHost } from './host.ts';
import type { AnyProtocol, Endpoint } from './protocol.ts';
import type { QueueSpec } from './queue-spec.ts';
import type { Time } from './time.ts';
import type { VideoSpec } from './video.ts';

/** A scenario with its groups expanded, its routes found and all values in base units. Ids are indexes. */
export interface Network {
  readonly name: string;
  readonly seed: number;
  readonly duration: Time;
  readonly warmup: Time;
  /** The smallest delay that any link ever has. */
  readonly lookahead: Time;
  readonly nodes: readonly NodeSpec[];
  /** One for each direction; see `reverseOf`. */
  readonly links: readonly LinkSpec[];
  readonly cells: readonly CellSpec[];
  readonly routes: Routes;
  readonly sessions: readonly SessionSpec[];
  readonly flows: readonly FlowSpec[];
  readonly events: readonly EventSpec[];
  readonly expectations: readonly ExpectationSpec[];
  readonly recording: RecordingSpec;
  /** It goes on until it is told to stop, as with real programs. `duration` is then the longest possible. */
  readonly openEnded?: true;
}

export interface NodeSpec {
  readonly id: number;
  readonly name: string;
  /** The name that the scenario declares: the group's, or the node's own. */
  readonly group: string;
  /** A host that both sends and receives is a sender; one that does neither is a receiver. */
  readonly role: 'sender' | 'receiver' | 'router';
  /** In degrees, for drawing. */
  readonly place?: readonly [latitude: number, longitude: number];
  /** The flows that start or end at it. */
  readonly flows: readonly number[];
}

export interface LinkSpec {
  readonly id: number;
  readonly name: string | undefined;
  readonly from: number;
  readonly to: number;
  /** Its settings from time 0 and after each change, in order. */
  readonly phases: readonly LinkPhase[];
  /** If it drew some of its settings. */
  readonly isDrawn?: boolean;
  /** If it joins a station and its access point. Its `bandwidth` is then the rate of its unicast frames. */
  readonly cell: number | undefined;
}

/** An access point and its stations, which share one medium. */
export interface CellSpec {
  readonly id: number;
  readonly name: string;
  /** The name that the scenario declares, which the cells of a group of access points share. */
  readonly group: string;
  readonly accessPoint: number;
  /** From the access point to each station. */
  readonly links: readonly number[];
  readonly multicast: 'broadcast' | 'unicast';
  /** How often a unicast frame is sent again. */
  readonly retries: number;
  /** The rate and the queue of its broadcast frames. */
  readonly phases: readonly LinkPhase[];
}

/** Every worker works out the same routes from the scenario, since all changes to links are known beforehand. */
export interface Routes {
  /** How long after a link's change the routes follow it. Undefined if they never do. */
  readonly convergence: Time | undefined;
  linksFrom(node: number): readonly number[];
  from(root: number): RouteTree;
  /** What the routes would be with another `convergence`. */
  withConvergence(convergence: Time | undefined): Routes;
  /** The stretch around `time` within which no route moves. */
  epochAt(time: Time): readonly [start: Time, end: Time];
}

/** The shortest paths from one host, over time. A node that is cut off keeps the path that it had. */
export interface RouteTree {
  /** The node's link towards the root. `NO_LINK` for the root, and for a node that no links join to it. */
  uplink(node: number, time: Time): number;
  /** When the node's uplink next changes after `time`, or Infinity. */
  nextChange(node: number, time: Time): Time;
  pathAt(node: number, time: Time): Omit<Path, 'start'>;
}

/** Links in the direction away from a root, and how long they hold. */
export interface Path {
  readonly start: Time;
  readonly end: Time;
  readonly links: readonly number[];
}

export const NO_LINK = -1;

export function reverseOf(link: number): number {
  return link ^ 1;
}

export function phaseAt({ phases }: LinkSpec, time: Time): LinkPhase {
  return phases[phaseIndexAt(phases, time)];
}

export function phaseIndexAt(phases: readonly LinkPhase[], time: Time): number {
  let low = 0;
  for (let high = phases.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (time >= phases[middle].end) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An event that repeats makes thousands of phases, and every path of every receiver asks. */
const leastDelays = new WeakMap<readonly LinkPhase[], Time>();

/** Only for a network that has all its events. */
export function leastDelay({ phases }: LinkSpec): Time {
  if (phases.length === 1) return phases[0].delay;
  let least = leastDelays.get(phases);
  if (least === undefined) {
    least = phases.reduce((shortest, { delay }) => Math.min(shortest, delay), Infinity);
    leastDelays.set(phases, least);
  }
  return least;
}

/**
 * By node: the link that feeds it if it is a leaf, and otherwise -1. A leaf is a host with one link, to a node that has
 * more. Its packets come in order, so a multicast sender is none, since joins and leaves overtake the others. Nor is a
 * host whose link reorders.
 */
export function leafLinks({ nodes, links, flows }: Network): Int32Array {
  const degrees = new Int32Array(nodes.length);
  for (const { to } of links) degrees[to]++;
  const feeding = new Int32Array(nodes.length).fill(-1);
  for (const { id, from, to, phases } of links) {
    const isAtEdge = degrees[to] === 1 && degrees[from] > 1 && nodes[to].role !== 'router';
    if (isAtEdge && phases.every(({ reorder }) => reorder === undefined)) feeding[to] = id;
  }
  for (const { multicast, sender } of flows) if (multicast) feeding[sender] = -1;
  return feeding;
}

export interface LinkPhase {
  readonly start: Time;
  /** The next phase's start, or Infinity. */
  readonly end: Time;
  readonly up: boolean;
  /** Bits a second; the mean, where there is a trace. */
  readonly bandwidth: number;
  readonly trace: Trace | undefined;
  readonly delay: Time;
  readonly jitter: Time;
  readonly queue: QueueSpec;
  readonly loss: LossSpec | undefined;
  /** This share of the packets takes so much longer. */
  readonly reorder: { readonly rate: number; readonly by: Time } | undefined;
  /** The share of the packets that arrives twice. */
  readonly duplicate: number;
  /** How long it goes on carrying a group after the last leave has come back over it. */
  readonly leaveLatency: Time;
  /** Routes take the path whose links cost least. */
  readonly cost: number;
}

/** A two-state channel. Bernoulli loss is one that never leaves its good state. */
export interface LossSpec {
  readonly goodToBad: number;
  readonly badToGood: number;
  readonly lossInGood: number;
  readonly lossInBad: number;
  readonly retries: number;
  /** If it loses just these, counted from 1. Its chances of loss are then 0. */
  readonly packets?: ReadonlySet<number>;
}

export type Trace = Grants | RateSteps;

/** The times at which a link may send 1,500 bytes, in order. It repeats from the last. */
export type Grants = Float64Array;

/** Rates that each hold for a while. It repeats from the last end. */
export interface RateSteps {
  readonly ends: Float64Array;
  /** Bits a second. At least one is above zero. */
  readonly rates: Float64Array;
  /** The bits that pass from the first step's start to each step's end. */
  readonly totals: Float64Array;
  /** When an event gives the link another rate, or Infinity. */
  readonly until: Time;
}

export interface SessionSpec {
  readonly id: number;
  readonly name: string;
  readonly protocol: AnyProtocol;
  readonly params: unknown;
  readonly video?: VideoSpec;
  /** Its flows are all that its hosts might use, in both directions. The results hold those that they did use. */
  readonly onDemand?: true;
  /** A new application for a host that runs something other than the protocol's two halves. */
  applicationFor?(node: number): Application | undefined;
}

/**
 * What one host runs for one session. The host has a port for each of its flows, and the application binds an endpoint
 * to each, at the start of every visit. One that talks to many hosts keeps what its endpoints share.
 */
export interface Application {
  sender(port: SenderHost, session: SessionSpec, flow: FlowSpec): Endpoint;
  receiver(port: ReceiverHost, session: SessionSpec, flow: FlowSpec): Endpoint;
}

/** When a receiver joins a flow, and when it leaves. */
export type Visit = readonly [start: Time, stop: Time];

/** One sender and its receivers: a label for measuring. A session between two groups has several. */
export interface FlowSpec {
  readonly id: number;
  readonly session: number;
  readonly multicast: boolean;
  /** Where its data is sent: to its one receiver, or to a multicast address. */
  readonly address: number;
  readonly sender: number;
  readonly start: Time;
  readonly stop: Time;
  /** How long after `start` its sender begins. */
  readonly senderLag: Time;
  /** Each receiver, and when it starts. */
  readonly receivers: ReadonlyMap<number, Time>;
  /** Only in the results of a flow on demand, whose receivers may each be done before `stop`. */
  readonly stops?: ReadonlyMap<number, Time>;
  /** Only of those that churn or zap. A unicast flow's sender comes and goes with its receiver. */
  readonly visits?: ReadonlyMap<number, readonly Visit[]>;
}

/** A timed change, in words, for reports. */
export interface EventSpec {
  readonly at: Time;
  readonly description: string;
  /** When it would repeat next, if only the scenario's duration stopped it. */
  readonly nextAt?: Time;
}

export interface RecordingSpec {
  /** The width of one bin of a series. */
  readonly interval: Time;
  /** The scenario's `duration`, which plots and levels span. An open-ended run can go on past it. */
  readonly span: Time;
  /** The hosts whose plots, and whose machines' every step and context, are kept. */
  readonly detailed: ReadonlySet<number>;
  /** How many changes of state or level are kept for each of the others. */
  readonly briefLimit: number;
}
