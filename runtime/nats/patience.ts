/** How long a worker may be silent before the conductor takes it for dead. */
export const WORKER_SILENCE_SECONDS = 12;
/** The conductor gives up first, so that the workers hear from it who is to blame. */
export const CONDUCTOR_SILENCE_SECONDS = 15;

/** From this size on, one step can keep a process on a busy machine from its heartbeat, so each has a stand-in. */
export const MANY_NODES = 1000;
/** A process that spends longer than this on one step is stuck, and its stand-in falls silent. */
export const LONGEST_STEP_SECONDS = 300;

/** How long a process waits for the server and for the others, unless it is told. */
export const DEFAULT_START_SECONDS = 60;
/** A run that starts its own workers expects its server to be up already. */
export const EXISTING_SERVER_SECONDS = 3;
