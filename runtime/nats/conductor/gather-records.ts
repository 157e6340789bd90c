import type { Records } from '../../../core/records.ts';
import { Channel } from '../bus/addresses.ts';
import type { Bus } from '../bus/bus.ts';
import type { ShardRecords } from '../bus/messages.ts';
import { decodeValue } from '../wire/value-codec.ts';

/** More at once could put the conductor so far behind that the server cuts it off. */
const WORKERS_AT_ONCE = 16;

/** Asks each worker for its records. `request` must rise from one call to the next, and calls must not overlap. */
export async function gatherRecords(bus: Bus, workers: readonly number[], request: number): Promise<Records> {
  const waiting = [...workers];
  const parts: ShardRecords[] = [];
  const takeTurns = async (): Promise<void> => {
    for (let worker = waiting.pop(); worker !== undefined; worker = waiting.pop()) {
      parts.push(decodeValue(await bus.post.fetch(worker, Channel.records, request)) as ShardRecords);
    }
  };
  await Promise.all(Array.from({ length: WORKERS_AT_ONCE }, takeTurns));
  return {
    time: Math.min(...parts.map(({ time }) => time)),
    nodes: parts.flatMap(({ nodes }) => nodes).sort((a, b) => a.node - b.node),
    links: parts.flatMap(({ links }) => links).sort((a, b) => a.link - b.link),
  };
}
