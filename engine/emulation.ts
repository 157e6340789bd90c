import type { Command, Observation } from '../core/actor.ts';
import type { Network } from '../core/network.ts';
import type { Records } from '../core/records.ts';
import { MILLISECOND, type Time } from '../core/time.ts';
import { ActorSet } from './actor-set.ts';
import type { Taps } from './taps.ts';

/** Wider windows gain nothing. */
export const WIDEST_WINDOW: Time = 10 * MILLISECOND;

export interface EmulationSettings extends Taps {
  /** The most time that the scheduler takes in one window. It changes no result. */
  readonly window?: Time;
  /** One node's or one link's observations come in order. */
  onObservation?(observation: Observation): void;
}

/** A whole network on one thread. Its time moves only when it is told to, and it never waits. */
export class Emulation {
  /** Every actor has got at least this far. */
  now: Time = 0;
  /** Of a window. Time moves by whole windows. */
  readonly width: Time;
  private readonly actors: ActorSet;

  constructor(
    private readonly network: Network,
    settings: EmulationSettings = {},
  ) {
    this.width = Math.min(settings.window ?? WIDEST_WINDOW, network.lookahead);
    const layout = { blocks: [[...network.nodes.keys()]], links: [...network.links.keys()], width: this.width };
    this.actors = new ActorSet(network, layout, settings, (observation) => settings.onObservation?.(observation));
  }

  /** The start of the earliest window in which there may be something to do, or the end of the run. */
  get nextWindowStart(): Time {
    return Math.min(this.network.duration, this.actors.nextWindowStart);
  }

  /** When the other nodes will have caught up with those that ran ahead. */
  get meetingTime(): Time {
    return Math.min(this.network.duration, Math.ceil(this.actors.horizon / this.width) * this.width);
  }

  /** For a run that is watched, paced or about to stop: from `meetingTime` on, all nodes stand at one time. */
  keepInStep(): void {
    this.actors.keepInStep();
  }

  /** Runs towards `limit`, and stops short once `performance.now()` passes `deadline`. */
  advance(limit: Time, deadline = Infinity): void {
    const end = Math.min(limit, this.network.duration);
    if (this.now < end) this.now = this.actors.run(0, end, deadline);
  }

  /** `time` is in a window that has not run yet. */
  obey(command: Command, time: Time): void {
    this.actors.obey(command, time);
  }

  /** What has been recorded so far. Before the end, `now` must have reached `meetingTime`. */
  record(): Records {
    return this.actors.record(this.now);
  }

  /** Runs to the end, and gives the last records. */
  finish(): Records {
    // Past the end, only notices of loss are left.
    this.actors.run(0, Infinity, Infinity);
    this.now = this.network.duration;
    return this.record();
  }
}
