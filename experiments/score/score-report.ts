import { csvRow } from '../../results/csv.ts';
import { intervalText, quantityText } from '../../web/quantity-text.ts';
import type { Mark, Row, Scoreboard, Verdict } from './scoreboard.ts';

export const SIGNS: Record<Verdict, string> = { met: '✓', marginal: '~', missed: '✗' };

export function legend({ seeds }: Scoreboard): string {
  const what =
    seeds.length === 1 ? 'Each figure is of one network.' : `Means over ${seeds.length} networks, with 95% intervals.`;
  return `${what} ✓ holds on every network, ~ on half or more and in the mean, ✗ is missed.`;
}

export function askedText({ min, max, unit }: Row): string {
  const [least, most] = [min, max].map((bound) => (bound === undefined ? undefined : quantityText(bound, unit)));
  return least && most ? `${least} to ${most}` : least ? `≥ ${least}` : `≤ ${most}`;
}

export function figureText({ mean, high, values }: Mark, { unit }: Row): string {
  const lacking = values.filter((value) => value === null).length;
  if (mean === null) return 'none';
  return intervalText({ mean, high }, unit) + (lacking > 0 ? ` (of ${values.length - lacking})` : '');
}

/** The whole board, as text. */
export function scoreTable({ ranking, measures, demands }: Scoreboard): { heading: string[]; rows: string[][] } {
  const lines = (isCore: boolean): string[][] =>
    measures
      .filter((row) => row.isCore === isCore)
      .map((row, index, all) => [
        row.demand === all[index - 1]?.demand ? '' : row.demand,
        `${row.says}: ${askedText(row)}`,
        ...row.marks.map((mark) => `${figureText(mark, row)} ${SIGNS[mark.verdict]}`),
      ]);
  const total = (title: string, key: keyof typeof demands): string[] => [
    title,
    '',
    ...ranking.map((standing) => `${standing[key]} of ${demands[key]}`),
  ];
  return {
    heading: ['Demand', 'Asked', ...ranking.map(({ protocol }) => protocol)],
    rows: [...lines(true), total('Core demands met', 'core'), ...lines(false), total('Further demands met', 'further')],
  };
}

export function scoreCsv({ measures, seeds }: Scoreboard): string {
  const rows = measures.flatMap(({ name, demand, trial, unit, min, max, marks }) =>
    marks.map(({ protocol, verdict, mean, low, high, held }) =>
      csvRow([protocol, name, demand, trial, unit, min, max, mean, low, high, held, seeds.length, verdict]),
    ),
  );
  return `protocol,measure,demand,trial,unit,min,max,mean,low,high,held,networks,verdict\n${rows.join('')}`;
}
