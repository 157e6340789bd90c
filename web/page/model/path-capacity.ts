import type { PageCapacity } from '../../data/page-data.ts';
import type { Points } from '../../chart/line.ts';
import type { Receiver, Run } from './run.ts';

const known = new WeakMap<Run, Map<string, Points>>();

/** The links and the cells of a receiver's path, each with the count of the flows that cross it. */
function limitsOf(run: Run, receiver: Receiver, path: readonly number[]): (readonly [PageCapacity, flows: number])[] {
  const { links, flows } = run.data;
  return path.flatMap((link) => {
    const { cell } = links[link];
    const own = [links[link], run.flowsOn[link]] as const;
    return cell === undefined ? [own] : [own, [flows[receiver.flow].cells[cell], run.flowsIn[cell]] as const];
  });
}

/** The narrowest part of a receiver's path, over time. */
export function pathCapacity(run: Run, receiver: Receiver): Points {
  const paths = run.paths(receiver);
  if (paths.length === 1) return capacityOf(run, receiver, paths[0].links);
  const steps = paths
    .filter(({ from }) => from <= run.now)
    .flatMap(({ from, to, links }) => {
      const { x, y } = capacityOf(run, receiver, links);
      const all = Array.from(x, (time, index) => [Math.max(time, from), y[index]]);
      return all.filter(([time], index) => time < to && (x[index + 1] ?? Infinity) > from);
    });
  return { x: steps.map(([time]) => time), y: steps.map(([, rate]) => rate) };
}

/** Receivers behind the same links share the answer. */
function capacityOf(run: Run, receiver: Receiver, path: readonly number[]): Points {
  const limits = limitsOf(run, receiver, path).map(([limit]) => limit);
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
  const limits = limitsOf(run, receiver, run.lastPath(receiver));
  const narrowest = Math.min(...limits.map(([{ bandwidth }]) => bandwidth));
  return Math.max(...limits.map(([{ bandwidth }, flows]) => (bandwidth === narrowest ? flows : 1)));
}
