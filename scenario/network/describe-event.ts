import type { EventSpec } from '../../core/network.ts';
import { describeLimits } from '../../core/queue-spec.ts';
import { formatRate, formatTime } from '../../core/units.ts';
import { queueSpec } from '../queue-schema.ts';
import type { Declaration, EventSettings } from '../schema.ts';

function changesIn(set: EventSettings): string[] {
  const { up, bandwidth, rate, multicastRate, delay, jitter, queue, leaveLatency, loss, trace } = set;
  const lossRate = loss?.rate === undefined ? 'Gilbert' : `${Number((100 * loss.rate).toPrecision(6))}%`;
  return [
    up !== undefined && (up ? 'up' : 'down'),
    bandwidth !== undefined && formatRate(bandwidth),
    rate !== undefined && formatRate(rate),
    multicastRate !== undefined && `multicast at ${formatRate(multicastRate)}`,
    delay !== undefined && `delay ${formatTime(delay)}`,
    jitter !== undefined && `jitter ${formatTime(jitter)}`,
    queue !== undefined && `${queue.type ?? 'droptail'} queue of ${describeLimits(queueSpec(queue))}`,
    leaveLatency !== undefined && `leave latency ${formatTime(leaveLatency)}`,
    loss !== undefined && `${lossRate} loss`,
    trace !== undefined && `trace ${typeof trace === 'string' ? trace : trace.file}`,
  ].filter((words) => words !== false);
}

export function describeEvent({ at, link, set }: Declaration['events'][number]): EventSpec {
  const name =
    typeof link === 'object' ? `${link.from} → ${link.to}` : typeof link === 'number' ? `link ${link}` : link;
  const changes = [...changesIn(set), ...changesIn(set.reverse ?? {}).map((words) => `${words} on the way back`)];
  return { at, description: `${name}: ${changes.join(', ')}` };
}
