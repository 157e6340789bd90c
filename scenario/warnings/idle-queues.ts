import type { LinkPhase } from '../../core/network.ts';
import { QUEUE_NAMES, type RedSpec } from '../../core/queue-spec.ts';
import { SECOND } from '../../core/time.ts';
import { formatTime } from '../../core/units.ts';
import { type QueueSettings, queueSpec } from '../queue-schema.ts';
import { Carries } from './traffic.ts';

/** What crosses the directions that a queue is set for. */
export interface Load {
  readonly carried: number;
  /** In bytes. Infinity if it is not known. */
  readonly largestPacket: number;
  readonly phases: readonly LinkPhase[];
}

type Warn = (key: string, message: string) => void;

const NOTHING_TO_MARK =
  'has no effect, since no traffic here can be marked; give a tcp session params: { ecn: true }, or remove this';

/** Warns of a queue's settings that can have no effect. A default is never warned of, since a stored scenario has all. */
export function reviewQueue(settings: QueueSettings, load: Load, warn: Warn): void {
  const queue = queueSpec(settings);
  const { type, limit, limitBytes } = queue;
  const { carried, largestPacket } = load;
  const isMarkable = Boolean(carried & Carries.markable);
  if (limitBytes > 0 && limitBytes < largestPacket && largestPacket < Infinity) {
    return warn('limitBytes', `is less than a packet of ${largestPacket} bytes, so none of those can wait; raise it`);
  }
  if (limitBytes < Infinity && limit * largestPacket < limitBytes) {
    warn(
      'limitBytes',
      `has no effect, since limit holds the queue to ${limit * largestPacket} bytes; remove one of them`,
    );
  }

  if (type !== 'droptail' && carried & Carries.data && !(carried & Carries.bursts)) {
    const reason = "has next to no effect, since TCP holds its packets back while its own host's link is busy";
    return warn('type', `${reason}; put a router before this link, or give the session params: { smallQueues: false }`);
  }
  if (type === 'red') return reviewRed(queue, isMarkable, warn);
  if (type === 'priority' && !(carried & Carries.layers)) {
    warn('type', 'has no layers to choose between, since no layered session crosses this link; use droptail');
  }
  if (type === 'fq-codel' && queue.splitLayers && !(carried & Carries.layers)) {
    warn('splitLayers', 'has no effect, since no layered session crosses this link; remove it');
  }
  if ('ceThreshold' in queue && !isMarkable) warn('ceThreshold', NOTHING_TO_MARK);
  if (type !== 'codel' && type !== 'pie') return;
  if (queue.ecn && !isMarkable) warn('ecn', NOTHING_TO_MARK);
  const longest = longestWait(Math.min(limit * largestPacket, limitBytes + largestPacket), load);
  // PIE also answers a wait that grows, once that is half its target.
  if (longest < queue.target / (type === 'pie' ? 2 : 1) && !('ceThreshold' in queue)) {
    const reason = `a full queue waits ${formatTime(Math.round(longest))}, so ${QUEUE_NAMES[type]} never nears its target of ${formatTime(queue.target)}`;
    warn(limit < Infinity ? 'limit' : 'limitBytes', `${reason}, and acts as drop-tail; raise this, or lower target`);
  }
}

function longestWait(bytes: number, { phases }: Load): number {
  const slowest = phases.reduce(
    (least, { bandwidth, trace, loss }) => Math.min(least, trace ? 0 : bandwidth / (1 + (loss?.retries ?? 0))),
    Infinity,
  );
  return (8 * bytes * SECOND) / slowest;
}

function reviewRed(queue: RedSpec, isMarkable: boolean, warn: Warn): void {
  const { limit, minThreshold, maxThreshold, maxProbability, ecn, gentle } = queue;
  // RED leaves a queue of one packet alone.
  if (limit <= Math.max(1, minThreshold)) {
    const reason = `a queue of ${limit} never passes RED's minThreshold of ${minThreshold}, so it acts as drop-tail`;
    return warn('limit', `${reason}; raise limit above ${Math.max(1, maxThreshold)}, or lower the thresholds`);
  }
  if (gentle && limit <= maxThreshold) {
    warn('gentle', `has no effect, since a queue of ${limit} never passes maxThreshold; raise limit, or remove this`);
  }
  if (ecn && maxProbability === 0 && !gentle) warn('ecn', 'has no effect with a maxProbability of 0; raise that');
  else if (ecn && !isMarkable) warn('ecn', NOTHING_TO_MARK);
}
