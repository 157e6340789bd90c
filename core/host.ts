import type { AnyStateMachine, EventFromLogic, InputFrom, SnapshotFrom } from 'xstate';
import type { Timer } from './clock.ts';
import type { Header } from './packet.ts';
import type { Random } from './random.ts';
import type { Time } from './time.ts';
import type { VideoSink, VideoSource } from './video.ts';

/** By convention, the group for a session's control messages. Layers count from 1. */
export const CONTROL_GROUP = 0;

/** What a protocol takes for the cause of a loss. The true causes are those of a `LossTally`. */
export type LossGuess = 'congestion' | 'wireless';

export interface RunningMachine<Machine extends AnyStateMachine> {
  send(event: EventFromLogic<Machine>): void;
  readonly snapshot: SnapshotFrom<Machine>;
  stop(): void;
}

/** All that either half of a protocol can do. */
export interface Host {
  readonly name: string;
  /** What others see as the `source` of its packets. */
  readonly address: number;
  readonly now: Time;
  /** False during the warm-up, which a protocol's figures should leave out. */
  readonly measuring: boolean;
  readonly random: Random;
  timer(onExpiry: () => void): Timer;
  /** Sends a control packet to the sender and to every member of a group, but not back to this host. */
  sendToGroup(group: number, size: number, header?: Header): void;
  /**
   * Starts a machine whose `after` delays (milliseconds) run on virtual time, and records its steps.
   * Keep the host and other live objects under the context's `env` key, which is not recorded.
   * `label` tells apart several machines on one host.
   */
  startMachine<Machine extends AnyStateMachine>(
    machine: Machine,
    input: InputFrom<Machine>,
    label?: string,
  ): RunningMachine<Machine>;
  /** Adds a point to a line of one of the protocol's `plots`. */
  plot(plot: string, value: number, line?: string): void;
}

export interface SenderHost extends Host {
  /** For a protocol whose video plan is `manual`. Undefined in a session without video. */
  readonly video: VideoSource | undefined;
  /** Sends a data packet to a group's members or, in a unicast flow, to the receiver. */
  sendData(group: number, size: number, header?: Header): void;
  /** Sends a control packet to one receiver; in a unicast flow `address` may be left out. */
  sendToReceiver(size: number, header?: Header, address?: number): void;
}

export interface ReceiverHost extends Host {
  /** For a protocol whose video plan is `manual`. Undefined unless this receiver's picture is rebuilt. */
  readonly video: VideoSink | undefined;
  /** In a unicast flow every packet arrives, joined or not. */
  join(group: number): void;
  leave(group: number): void;
  sendToSender(size: number, header?: Header): void;
  /** Records how many layers, or which stream, the receiver takes, counted from 1. */
  setLevel(level: number): void;
  /** Within `onData`: records what the protocol takes for the cause of the losses before this packet. */
  classifyLoss(guess: LossGuess): void;
  /** Within `onData`: leaves this packet out of the throughput, as one that the receiver already had. */
  markDuplicate(): void;
}

/** Lets a connection keep its packets until the queue of its host's own link has room for them. */
export interface SendGate {
  /** After true, send the packet at once. After false, the gate calls back when it is time to ask again. */
  admits(size: number, isPaced: boolean): boolean;
}

/** For transports. A host that only receives has no gates. */
export interface GatedHost {
  sendGate?(onOpen: () => void): SendGate | undefined;
}
