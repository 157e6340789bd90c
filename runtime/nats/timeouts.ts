/** How long the processes of a run wait, in seconds. */
export interface Timeouts {
  /** For the others to come, or to be replaced. */
  readonly start: number;
  /** For a word from a worker, before it is taken for lost. */
  readonly silence: number;
  /** For a server that has gone away. */
  readonly outage: number;
}

export const DEFAULT_TIMEOUTS: Timeouts = { start: 60, silence: 12, outage: 90 };
export const DEFAULT_ATTEMPTS = 3;

export function timeoutsFrom(given: Partial<Timeouts> = {}): Timeouts {
  const { start = DEFAULT_TIMEOUTS.start, silence = DEFAULT_TIMEOUTS.silence } = given;
  return { start, silence, outage: given.outage ?? Math.max(DEFAULT_TIMEOUTS.outage, start) };
}

/** Other waits, as multiples of `silence`. */
export const OfSilence = {
  /** For a word from the conductor. It gives up first, so that the workers hear from it who is to blame. */
  conductor: 5 / 4,
  /** For a word from a process whose replacement has come already. */
  replaced: 1 / 4,
  /** For the last messages of a process to arrive. One that goes on after its replacement has come is a duplicate. */
  lateMessages: 1 / 12,
  /** For the others to find a server that is back. Their resolvers may remember its absence for 30 s. */
  rejoining: 5 / 2,
  /** Between pings, of which three may go unanswered: a server that is gone is noticed before a worker is blamed. */
  ping: 1 / 6,
} as const;

/** From this size on, one step can keep a busy process from its heartbeat, so each has a thread for that. */
export const MANY_NODES = 1000;
/** A process that spends longer than this on one step is stuck, and its heartbeat thread falls silent. */
export const LONGEST_STEP_SECONDS = 300;

/** A run that starts its own workers expects its server to be up already, and to have room. */
export const EXISTING_SERVER_SECONDS = 3;
