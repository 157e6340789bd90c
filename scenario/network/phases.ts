import type { LinkPhase } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { DEFAULT_QUEUE_LIMIT, queueSpec } from '../queue-schema.ts';
import type { LinkChange } from './link-changes.ts';

/** What a declaration leaves unsaid. */
export const FIRST_PHASE: LinkPhase = {
  start: 0,
  end: Infinity,
  up: true,
  bandwidth: 0,
  trace: undefined,
  delay: 0,
  jitter: 0,
  queue: queueSpec({ limit: DEFAULT_QUEUE_LIMIT }),
  loss: undefined,
  leaveLatency: 0,
  cost: 1,
};

/** Changes must come in the order of their times. */
export function addPhase(phases: LinkPhase[], at: Time, change: LinkChange): void {
  const last = phases.pop() as LinkPhase;
  if (last.start < at) phases.push({ ...last, end: at });
  phases.push({ ...last, ...change, start: at });
}
