import type { LinkSummary } from '../../../results/summary.ts';
import type { Receiver, Run } from '../model/run.ts';

const congestion = ({ queueDrops, marked }: LinkSummary): number => queueDrops + marked;
const losses = ({ channelLosses, downDrops }: LinkSummary): number => channelLosses + downDrops;
const load = ({ utilization }: LinkSummary): number => utilization ?? -1;

/** Those that carried anything, the most troubled first: by drops and marks, then by losses, then by load. */
export function linksByTrouble(run: Run, among: Iterable<number> = run.data.links.keys()): number[] {
  const { links } = run.data.summary;
  return [...among]
    .filter((link) => links[link].offered > 0)
    .sort((first, second) => {
      const [a, b] = [links[first], links[second]];
      return congestion(b) - congestion(a) || losses(b) - losses(a) || load(b) - load(a);
    });
}

/** The most troubled link of a receiver's paths. */
export function troubleOnPath(run: Run, receiver: Receiver): number | undefined {
  return linksByTrouble(run, new Set(run.paths(receiver).flatMap(({ links }) => links)))[0];
}
