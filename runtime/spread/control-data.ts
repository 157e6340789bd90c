// What a conductor and its workers tell each other, whatever carries it. All of it is plain data.
import type { Time } from '../../core/time.ts';
import type { Taps } from '../../engine/taps.ts';
import type { Placement } from '../../scenario/placement/placement.ts';
import type { ScenarioBundle } from '../../scenario/scenario.ts';

/** All that a worker builds its actors from. It holds no code. */
export interface Assignment {
  readonly bundle: ScenarioBundle;
  readonly placement: Placement;
  readonly taps: Taps;
  readonly paced: boolean;
}

export interface Orders {
  /** The highest counts. */
  readonly serial: number;
  /** Null is as fast as it goes. */
  readonly speed: number | null;
  /** While it is set, a worker finishes its round and begins another only to reach `meetAt`. */
  readonly paused: boolean;
  readonly meetAt: Time;
}

export const FIRST_ORDERS: Orders = { serial: 0, speed: null, paused: true, meetAt: 0 };

/** How a worker stands. */
export interface Progress {
  readonly now: Time;
  /** None of its actors has gone beyond this, or will in the round that it has begun. */
  readonly horizon: Time;
  readonly lagSeconds: number;
  /** The serial of the orders that it follows. */
  readonly obeying: number;
  /** Whether the conductor holds all its observations. */
  readonly drained: boolean;
}
