import type { Span } from '../chart/annotations.tsx';
import type { Run } from './run.ts';

/** The times so far in which any of these links was down. */
export function outagesOf(run: Run, links: readonly number[]): Span[] {
  const { data, now } = run;
  const lists = new Set(links.flatMap((link) => data.links[link].outages ?? []));
  const spans: Span[] = [];
  for (const [from, to] of [...lists].flatMap((list) => data.outages[list]).sort(([a], [b]) => a - b)) {
    const last = spans.at(-1);
    if (last && from <= last.to) spans[spans.length - 1] = { ...last, to: Math.max(last.to, Math.min(to, now)) };
    else if (from < now) spans.push({ kind: 'outage', from, to: Math.min(to, now) });
  }
  return spans;
}
