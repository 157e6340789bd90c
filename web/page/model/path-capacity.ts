import type { PageCapacity } from '../../data/page-data.ts';
import type { Points } from '../chart/line.ts';
import type { Receiver, Run } from './run.ts';

const known = new WeakMap<Run, Map<string, Points>>();

/** The links and the cells of a receiver's path, each with the count of the flows that cross it. */
function limitsOf(run: Run, receiver: Receiver): (readonly [PageCapacity, flows: number])[] {
  const { links, flows } = run.data;
  return run.path(receiver).flatMap((link) => {
    const { cell } = links[link];
    const own = [links[link], run.flowsOn[link]] as const;
    return cell === undefined ? [own] : [own, [flows[receiver.flow].cells[cell], run.flowsIn[cell]] as const];
  });
}

/** The narrowest part of a receiver's path, over time. Receivers behind the same links share the answer. */
export function pathCapacity(run: Run, receiver: Receiver): Points {
  const limits = limitsOf(run, receiver).map(([limit]) => limit);
  const varying = limits.filter(({ capacity }) => capacity !== undefined);
  const fixed = Math.min(...limits.filter((limit) => !varying.includes(limit)).map(({ bandwidth }) => bandwidth));
  if (varying.length === 0) return { x: [0], y: [fixed] };

  const ofRun = known.get(run) ?? new Map<string, Points>();
  known.set(run, ofRun);
  const key = [fixed, ...varying.map((limit) => limit.capacity)].join();
  let capacity = ofRun.get(key);
  if (capacity === undefined) {
    const { starts, middles } = run.series;
    const y = middles.map((time) => Math.min(fixed, ...varying.map((limit) => run.capacityAt(limit, time))));
    ofRun.set(key, (capacity = { x: starts, y }));
  }
  return capacity;
}

/** How many flows cross the narrowest part of a receiver's path, its own included. */
export function flowsSharing(run: Run, receiver: Receiver): number {
  const limits = limitsOf(run, receiver);
  const narrowest = Math.min(...limits.map(([{ bandwidth }]) => bandwidth));
  return Math.max(...limits.map(([{ bandwidth }, flows]) => (bandwidth === narrowest ? flows : 1)));
}
