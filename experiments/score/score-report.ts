import { csvRow } from '../../results/csv.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { markup } from '../../web/markup.ts';
import type { Figure } from '../../web/sweep/figure.ts';
import { intervalText, quantityText } from '../../web/sweep/quantity-text.ts';
import type { Section, StaticPage } from '../../web/sweep/static-page.ts';
import type { Mark, Row, Scoreboard, Standing, Verdict } from './scoreboard.ts';
import type { Trial } from './trial.ts';
import { TRIALS } from './trials.ts';

const SIGNS: Record<Verdict, string> = { met: '✓', marginal: '~', missed: '✗' };
const CLASSES: Record<Verdict, string> = { met: 'good', marginal: 'warn', missed: 'bad' };

export function legend({ seeds }: Scoreboard): string {
  const what =
    seeds.length === 1 ? 'Each figure is of one network.' : `Means over ${seeds.length} networks, with 95% intervals.`;
  return `${what} ✓ holds on every network, ~ on half or more and in the mean, ✗ is missed.`;
}

function askedText({ min, max, unit }: Row): string {
  const [least, most] = [min, max].map((bound) => (bound === undefined ? undefined : quantityText(bound, unit)));
  return least && most ? `${least} to ${most}` : least ? `≥ ${least}` : `≤ ${most}`;
}

function figureText({ mean, high, values }: Mark, { unit }: Row): string {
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

function figureOf({ demand, says, unit, min, max, marks }: Row): Figure {
  const bounds = [min, max].flatMap((y, end) =>
    y === undefined
      ? []
      : {
          label: end === 0 ? 'Least asked' : 'Most asked',
          style: 'dashed' as const,
          points: marks.map(({ protocol: x }) => ({ x, y })),
        },
  );
  const points = marks.map(({ protocol: x, mean, low, high }) => ({
    x,
    y: mean ?? NaN,
    low: low && Math.max(0, low),
    high,
  }));
  return {
    title: `${demand}: ${says}`,
    x: { label: 'Protocol' },
    y: { label: says[0].toUpperCase() + says.slice(1), unit },
    lines: [{ label: 'Mean', style: 'points', points }, ...bounds],
  };
}

function trialSection({ name, setting }: Trial, { measures, ranking, seeds }: Scoreboard): Section {
  const own = measures.filter(({ trial }) => trial === name);
  return {
    id: name,
    title: `Trial: ${name}`,
    notes: [markup`${setting} <a href="${name}/${REPORT_FILE}">Every run of it</a>`],
    table: {
      heading: ['Networks on which it holds', ...ranking.map(({ protocol }) => protocol)],
      textColumns: 1,
      rows: own.map((row) => [
        `${row.says}: ${askedText(row)}`,
        ...row.marks.map(({ held }) => `${held} of ${seeds.length}`),
      ]),
    },
    figures: own.map(figureOf),
  };
}

export function scorePage(board: Scoreboard): StaticPage {
  const { ranking, demands, command, complete } = board;
  const { heading, rows } = scoreTable(board);
  const coloured = rows.map((cells) =>
    cells.map((text, column) => {
      const verdict = (Object.keys(SIGNS) as Verdict[]).find((one) => column > 1 && text.endsWith(SIGNS[one]));
      if (verdict !== undefined) return markup`<span class="${CLASSES[verdict]}">${text}</span>`;
      return cells[1] === '' ? markup`<b>${text}</b>` : text;
    }),
  );
  const count = ({ protocol, core }: Standing): string => `${protocol} ${core}`;
  return {
    title: 'Scoreboard',
    lede: `Of the ${demands.core} core demands, these are met: ${ranking.map(count).join(', ')}.${complete ? '' : ' Some runs failed or are not done, and count as missed.'}`,
    facts: [command],
    files: ['score.csv', 'score.json'],
    sections: [
      { title: 'Demands', notes: [legend(board)], table: { heading, textColumns: 2, rows: coloured }, figures: [] },
      ...TRIALS.map((trial) => trialSection(trial, board)),
    ],
  };
}
