import type { Problem } from '../core/errors.ts';
import { withCommas } from '../core/units.ts';
import { lapsesOf } from './lapses.ts';
import type { Results } from './results.ts';

const MOST_NAMED = 3;

function someOf(names: ReadonlySet<string>): string {
  const shown = [...names].slice(0, MOST_NAMED).map((name) => `"${name}"`);
  return shown.join(', ') + (names.size > shown.length ? ` and ${withCommas(names.size - shown.length)} more` : '');
}

/** One line for all the receivers that got no data. A run that was cut short may only have ended before their turn. */
function silence({ summary: { complete, receivers, warmup } }: Results): Problem[] {
  const silent = complete ? receivers.filter(({ packets }) => packets === 0) : [];
  if (silent.length === 0) return [];
  const [hosts, sessions] = [new Set(silent.map(({ host }) => host)), new Set(silent.map(({ session }) => session))];
  const count = `${withCommas(silent.length)} ${silent.length === 1 ? 'receiver' : 'receivers'}`;
  const who = `${someOf(hosts)} in ${sessions.size === 1 ? 'session' : 'sessions'} ${someOf(sessions)}`;
  const advice = "check the start and stop times, and the path's loss, delay and outages";
  return [{ message: `${count} got nothing${warmup > 0 ? ' after the warm-up' : ''}: ${who}; ${advice}` }];
}

/** What only a run can show. */
export function runWarnings(results: Results): Problem[] {
  const lapses = lapsesOf(results.network, results.records).map(({ message }) => ({ message }));
  return [...lapses, ...silence(results)];
}
