import type { EventSpec } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { formatRate, formatTime, withCommas } from '../../core/units.ts';
import { descriptorOf, keysIn } from '../link-keys.ts';
import type { EventDeclaration, EventSettings } from '../schema.ts';
import { countStarts, startsOf } from './event-times.ts';

/** More marks than this would hide a chart. */
const MOST_REPEATS_LISTED = 20;

function changesIn(set: EventSettings): string[] {
  const { rate, multicastRate } = set;
  const keys = keysIn(set).sort((a, b) => Number(b === 'up') - Number(a === 'up'));
  return [
    ...(rate === undefined ? [] : [formatRate(rate)]),
    ...(multicastRate === undefined ? [] : [`multicast at ${formatRate(multicastRate)}`]),
    ...keys.map((key) => descriptorOf(key).describe(set[key])),
  ];
}

/** One for each start within the run, or one for them all if they are many. */
export function describeEvent(event: EventDeclaration, duration: Time): EventSpec[] {
  const { at, link, set, every = 0, until = Infinity } = event;
  const name =
    typeof link === 'object' ? `${link.from} → ${link.to}` : typeof link === 'number' ? `link ${link}` : link;
  const changes = [...changesIn(set), ...changesIn(set.reverse ?? {}).map((words) => `${words} on the way back`)];
  const length = event.for === undefined ? '' : `${changes.length > 1 ? ', all' : ''} for ${formatTime(event.for)}`;
  const description = `${name}: ${changes.join(', ')}${length}`;
  const count = countStarts(event, duration);
  const next = at + count * every;
  const cutOff = every > 0 && next < until ? { nextAt: next } : {};
  if (count <= MOST_REPEATS_LISTED)
    return startsOf(event, duration).map((start) => ({ at: start, description, ...cutOff }));
  return [{ at, description: `${description}, every ${formatTime(every)} (${withCommas(count)} times)`, ...cutOff }];
}
