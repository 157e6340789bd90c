import type { EventSpec } from '../../core/network.ts';
import { describeLimits } from '../../core/queue-spec.ts';
import { formatRate, formatTime } from '../../core/units.ts';
import type { DirectionSettings } from '../link-schema.ts';
import { queueSpec } from '../queue-schema.ts';
import type { Declaration } from '../schema.ts';

function changesIn({ up, bandwidth, delay, jitter, queue, leaveLatency, loss, trace }: DirectionSettings): string[] {
  const lossRate = loss?.rate === undefined ? 'Gilbert' : `${Number((100 * loss.rate).toPrecision(6))}%`;
  return [
    up !== undefined && (up ? 'up' : 'down'),
    bandwidth !== undefined && formatRate(bandwidth),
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
