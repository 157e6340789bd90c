import { readerOf } from '../../core/descriptor.ts';
import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { intervalText } from '../../web/quantity-text.ts';
import { estimate } from './estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import type { SweepState } from './sweep-state.ts';

export interface LinksTable {
  readonly heading: string[];
  readonly textColumns: number;
  readonly rows: string[][];
}

/** A run's report has the other figures of a link. */
const COLUMNS = SUMMARY_FIGURES.links
  .filter(({ name, shown }) => name === 'utilization' || shown === 'studies')
  .map(({ name, label, unit }) => ({ label, unit, of: readerOf(name) }));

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
