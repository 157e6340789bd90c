import type { LinkSummary } from '../../results/summary.ts';
import { intervalText } from '../../web/sweep/quantity-text.ts';
import { estimate } from './estimate.ts';
import { groupBy } from './group-by.ts';
import type { SweepState } from './sweep-state.ts';

export interface LinksTable {
  readonly heading: string[];
  readonly textColumns: number;
  readonly rows: string[][];
}

const COLUMNS: readonly { label: string; unit: string; of(link: LinkSummary): number | null }[] = [
  { label: 'Utilization', unit: 'fraction', of: ({ utilization }) => utilization },
  { label: 'Median wait', unit: 's', of: ({ queueDelay }) => queueDelay.p50 },
  { label: '95th percentile of wait', unit: 's', of: ({ queueDelay }) => queueDelay.p95 },
];

/** A row for each combination and each direction of the sweep's `shownLinks` that carried packets, over the seeds. */
export function linksTable(state: SweepState): LinksTable {
  const { vary, shownLinks } = state.plan.sweep;
  const names = shownLinks.map(({ name }) => name);
  const samples = Array.from(names.length > 0 ? state.finished() : [], ([{ combination }, { summary }]) =>
    summary.links
      .filter(({ name }) => name !== undefined && names.includes(name))
      .map((link) => ({
        link,
        labels: [`${link.from} → ${link.to}`, ...vary.map(({ name }) => combination.values[name])],
      })),
  ).flat();
  const rows = [...groupBy(samples, ({ labels }) => labels[0]).values()]
    .flatMap((direction) => [...groupBy(direction, ({ labels }) => JSON.stringify(labels)).values()])
    .filter((seeds) => seeds.some(({ link }) => link.offered > 0))
    .map((seeds) => [
      ...seeds[0].labels,
      ...COLUMNS.map(({ unit, of }) => {
        const values = seeds.flatMap(({ link }) => of(link) ?? []);
        return values.length === 0 ? '–' : intervalText(estimate(values), unit);
      }),
    ]);
  const labels = ['Link', ...vary.map(({ name }) => name)];
  return { heading: [...labels, ...COLUMNS.map(({ label }) => label)], textColumns: labels.length, rows };
}
