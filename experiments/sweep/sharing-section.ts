import { intervalText, quantityText } from '../../web/quantity-text.ts';
import type { Cell, Section } from '../../web/study/study.ts';
import type { RunCatalog } from '../study/run-catalog.ts';
import { type Estimate, estimate } from './estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import { barsCaption, figuresAlong } from './means-figures.ts';
import { MOST_ROWS } from './means-table.ts';
import { bySetting, comparable } from './study-design.ts';
import { areEqual } from './sweep-leads.ts';
import { type SessionMeans, sessionName } from './sweep-means.ts';
import type { Varied } from './sweep.ts';
import { valueTitle, variedTitle } from './varied-title.ts';

const MOST_COLUMNS = 8;

interface Ratio extends Estimate {
  readonly covers?: string;
  sample(): number;
}

/** How far a ratio is from 1, whichever side has more. */
const unevenness = (ratio: number): number => Math.abs(Math.log(ratio));

/** One session's throughput over another's, and a sentence on it. Undefined if no run has both. */
export function sharingSection(
  vary: readonly Varied[],
  own: readonly SessionMeans[],
  other: readonly SessionMeans[],
  catalog: RunCatalog,
): { section: Section; sentence: string } | undefined {
  const [name, otherName] = [sessionName(own), sessionName(other)];
  const label = `Throughput of ${name} over that of ${otherName}`;
  const rivalOf = new Map(other.map((one) => [one.values, one]));
  const ratios = new Map(
    own.map((one) => {
      const [above, below] = [one, rivalOf.get(one.values)].map(
        (side) => side?.metrics.get('throughput')?.bySeed ?? [],
      );
      const values = one.runs.map((_, step) => above[step] / below[step]);
      const found = estimate(values.filter(Number.isFinite));
      const covers = found.samples < values.length ? `${found.samples} of ${values.length} seeds` : undefined;
      const sample = (): number => catalog.add({ label }, [{ first: one.runs[0], values }]);
      return [one, { ...found, covers, sample }];
    }),
  );
  const ratioOf = (one: SessionMeans): Ratio => ratios.get(one) as Ratio;
  const known = own.filter((one) => ratioOf(one).samples > 0).sort((a, b) => ratioOf(a).mean - ratioOf(b).mean);
  if (known.length === 0) return undefined;

  const [compared] = comparable(vary);
  const settings = [...bySetting(own, vary, compared)].slice(0, MOST_COLUMNS);
  const columns = settings.map(([, rivals]) => {
    const fairest = rivals.reduce((least, one) => Math.min(least, unevenness(ratioOf(one).mean) || least), Infinity);
    return {
      byLabel: groupBy(rivals, ({ values }) => values[compared?.name]),
      fairest: rivals.length > 1 ? fairest : NaN,
    };
  });
  const rows = (compared?.cases ?? [undefined]).slice(0, MOST_ROWS).map((rival) => [
    rival ? valueTitle(compared, rival.label) : name,
    ...columns.map(({ byLabel, fairest }): string | Cell => {
      const one = byLabel.get(rival?.label as string)?.[0];
      if (one === undefined || ratioOf(one).samples === 0) return '–';
      const ratio = ratioOf(one);
      const tone = areEqual(unevenness(ratio.mean), fairest) ? 'best' : undefined;
      return { text: intervalText(ratio), note: ratio.covers, tone, value: ratio.mean, sample: ratio.sample() };
    }),
  ]);
  const figure = {
    title: label,
    y: { label: `Times the throughput of ${otherName}`, log: true },
    bounds: [{ label: 'equal shares', value: 1 }],
    caption: barsCaption(known.map((one) => ratioOf(one).samples)),
  };
  const [least, most] = [known[0], known[known.length - 1]].map((one) => quantityText(ratioOf(one).mean, '', 2));
  return {
    sentence: `Session ${name} gets ${least === most ? least : `from ${least} to ${most}`} times the throughput of ${otherName}.`,
    section: {
      id: `sharing-${other[0].index}`,
      title: `How ${name} shares with ${otherName}`,
      notes: [
        `${label}, for each receiver and within each run. At 1 they share equally${compared ? '; the nearest to that is marked' : ''}.`,
      ],
      table: {
        heading: [compared ? variedTitle(compared.name) : 'Session', ...settings.map(([title]) => title || 'Ratio')],
        textColumns: 1,
        rows,
      },
      footnotes:
        settings.length * (compared?.cases.length ?? 1) < own.length
          ? [`The table has the first ${MOST_COLUMNS} settings.`]
          : [],
      figures: figuresAlong(vary, own, figure, (one) => {
        const { mean, low, high, covers, sample } = ratioOf(one);
        return { y: mean, low, high, covers, sample: sample() };
      }),
    },
  };
}
