import type { LinkSummary } from '../../../results/summary.ts';
import type { Run } from '../model/run.ts';

/** The links that carried anything, the most troubled first: by drops and marks, then by losses, then by load. */
export function linksByTrouble(run: Run): number[] {
  const { links } = run.data.summary;
  const congestion = ({ queueDrops, marked }: LinkSummary): number => queueDrops + marked;
  const losses = ({ channelLosses, downDrops }: LinkSummary): number => channelLosses + downDrops;
  const load = ({ utilization }: LinkSummary): number => utilization ?? -1;
  const used = [...links.keys()].filter((link) => links[link].offered > 0);
  return used.sort((first, second) => {
    const [a, b] = [links[first], links[second]];
    return congestion(b) - congestion(a) || losses(b) - losses(a) || load(b) - load(a);
  });
}
