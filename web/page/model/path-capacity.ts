import type { Points } from '../chart/line.ts';
import type { Receiver, Run } from './run.ts';

const known = new WeakMap<Run, Map<string, Points>>();

/** The narrowest link of a receiver's path, over time. Receivers behind the same links share the answer. */
export function pathCapacity(run: Run, receiver: Receiver): Points {
  const { links } = run.data;
  const path = run.path(receiver);
  const varying = path.filter((link) => links[link].capacity !== undefined);
  const fixed = Math.min(...path.filter((link) => !varying.includes(link)).map((link) => links[link].bandwidth));
  if (varying.length === 0) return { x: [0], y: [fixed] };

  const ofRun = known.get(run) ?? new Map<string, Points>();
  known.set(run, ofRun);
  const key = [fixed, ...varying.map((link) => links[link].capacity)].join();
  let capacity = ofRun.get(key);
  if (capacity === undefined) {
    const { starts, middles } = run.series;
    const y = middles.map((time) => Math.min(fixed, ...varying.map((link) => run.linkCapacity(link, time))));
    ofRun.set(key, (capacity = { x: starts, y }));
  }
  return capacity;
}

/** How many flows cross the narrowest link of a receiver's path, its own included. */
export function flowsSharing(run: Run, receiver: Receiver): number {
  const path = run.path(receiver);
  const narrowest = Math.min(...path.map((link) => run.data.links[link].bandwidth));
  return Math.max(...path.map((link) => (run.data.links[link].bandwidth === narrowest ? run.flowsOn[link] : 1)));
}
