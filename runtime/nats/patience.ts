const WORKER_SILENCE_MILLISECONDS = 12_000;
/** The conductor gives up first, so that the workers hear from it who is to blame. */
const CONDUCTOR_GRACE_MILLISECONDS = 3000;
/** Building or recording more nodes than this keeps a process from its heartbeat for whole seconds. */
const MANY_NODES = 20_000;

/** How long a worker may be silent before the conductor takes it for dead. */
export function workerPatience(nodes: number): number {
  return WORKER_SILENCE_MILLISECONDS + Math.max(0, nodes - MANY_NODES);
}

export function conductorPatience(nodes: number): number {
  return workerPatience(nodes) + CONDUCTOR_GRACE_MILLISECONDS;
}
