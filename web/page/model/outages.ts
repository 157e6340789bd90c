import type { Span } from '../../chart/chart.ts';
import type { Receiver, Run } from './run.ts';

/** A link, and when it matters. */
type Use = readonly [link: number, from: number, to: number];

/** The times so far in which a link of a receiver's path was down. */
export function outagesOnPath(run: Run, receiver: Receiver): Span[] {
  return outagesDuring(
    run,
    run.paths(receiver).flatMap(({ from, to, links }) => links.map((link): Use => [link, from, to])),
  );
}

/** The same for the trees of all flows. */
export function outagesInTrees(run: Run): Span[] {
  const uses = run.data.flows.flatMap(({ tree, timesInTree }) =>
    tree.flatMap((link) => (timesInTree[link] ?? [[0, Infinity]]).map(([from, to]): Use => [link, from, to])),
  );
  return outagesDuring(run, uses);
}

export function outagesOf(run: Run, links: readonly number[]): Span[] {
  return outagesDuring(
    run,
    links.map((link) => [link, 0, Infinity]),
  );
}

function outagesDuring({ data, now }: Run, uses: readonly Use[]): Span[] {
  // Many links share one list of outages.
  const distinct = new Map<string, readonly [list: number, from: number, to: number]>();
  for (const [link, ...span] of uses) {
    const list = data.links[link].outages;
    if (list !== undefined) distinct.set([list, ...span].join(), [list, ...span]);
  }
  const outages = [...distinct.values()]
    .flatMap(([list, start, end]) => data.outages[list].map(([from, to]) => [Math.max(from, start), Math.min(to, end)]))
    .filter(([from, to]) => from < to);
  const spans: Span[] = [];
  for (const [from, to] of outages.sort(([a], [b]) => a - b)) {
    const last = spans.at(-1);
    if (last && from <= last.to) spans[spans.length - 1] = { ...last, to: Math.max(last.to, Math.min(to, now)) };
    else if (from < now) spans.push({ kind: 'outage', from, to: Math.min(to, now) });
  }
  return spans;
}
