import { REPORT_FILE } from '../../results/run-folder.ts';
import type { Figure } from '../../web/chart/figure.ts';
import { foundText } from '../../web/expectation-text.ts';
import { intervalText, quantityText } from '../../web/quantity-text.ts';
import type { Cell, Section, Study } from '../../web/study/study.ts';
import { RunCatalog } from '../study/run-catalog.ts';
import { estimate, mean } from '../sweep/estimate.ts';
import { barsCaption } from '../sweep/means-figures.ts';
import type { SweepCollection } from '../sweep/sweep-collection.ts';
import type { SweepState } from '../sweep/sweep-state.ts';
import { askedText, figureText, legend, SIGNS } from './score-report.ts';
import type { Mark, Row, Scoreboard, Verdict } from './scoreboard.ts';
import { type Trial, trialTitle } from './trial.ts';
import { TRIALS } from './trials.ts';

const TONES: Record<Verdict, Cell['tone']> = { met: 'good', marginal: 'warn', missed: 'bad' };
const MOST_NAMED = 3;
const list = new Intl.ListFormat('en-GB');

const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1);

const misses = ({ min = -Infinity, max = Infinity }: Row, value: number | null): boolean =>
  value === null || value < min || value > max;

/** Adds a protocol's runs on some of the networks, by their places, and gives their `sample`. */
type RunsOf = (row: Row, mark: Mark, places?: readonly number[]) => number;

function markCell(row: Row, mark: Mark, { seeds }: Scoreboard, runsOf: RunsOf): Cell {
  const missed = mark.values.flatMap((value, place) => (misses(row, value) ? { value, seed: seeds[place] } : []));
  const named = missed
    .slice(0, MOST_NAMED)
    .map(({ value, seed }) => `${seed} (${foundText(row, value)})`)
    .join(', ');
  const more = missed.length > MOST_NAMED ? ` and ${missed.length - MOST_NAMED} more` : '';
  return {
    text: `${figureText(mark, row)} ${SIGNS[mark.verdict]}`,
    tone: TONES[mark.verdict],
    note: missed.length > 0 ? `misses ${missed.length > 1 ? 'networks' : 'network'} ${named}${more}` : undefined,
    sample: runsOf(row, mark),
  };
}

/** The best against the next, network by network. Between two bounds, the best is the nearest to an equal share. */
function leadCell({ marks, min, max, unit }: Row): Cell {
  const merit = (value: number | null): number =>
    value === null ? NaN : max === undefined ? value : min === undefined ? -value : -Math.abs(Math.log(value));
  const [best, next] = marks
    .map(({ protocol, values }) => ({ protocol, merits: values.map(merit) }))
    .map((one) => ({ ...one, mean: mean(one.merits.filter((value) => !Number.isNaN(value))) }))
    .filter((one) => !Number.isNaN(one.mean))
    .sort((a, b) => b.mean - a.mean);
  if (next === undefined) return { text: best?.protocol ?? '–', note: best && 'no other has the figure' };
  if (best.mean === next.mean) return { text: 'Equal', tone: 'muted' };
  const margin = estimate(best.merits.map((value, place) => value - next.merits[place]).filter(Number.isFinite));
  const points = { mean: 100 * margin.mean, high: margin.high && 100 * margin.high };
  const by = unit === 'fraction' ? `${intervalText(points)} points` : intervalText(margin, unit);
  const lead = min !== undefined && max !== undefined ? 'nearer to 1' : `by ${by}`;
  const isClear = (margin.low ?? 0) > 0;
  return { text: best.protocol, tone: isClear ? 'strong' : 'muted', note: isClear ? lead : `${lead}; may be chance` };
}

function boardSection(board: Scoreboard, kind: 'core' | 'further', runsOf: RunsOf): Section {
  const { ranking, demands, measures } = board;
  const hasRivals = ranking.length > 1;
  const rows = measures
    .filter(({ isCore }) => isCore === (kind === 'core'))
    .map((row) => [
      { text: row.demand, href: `#${row.trial}`, note: `${row.says}: ${askedText(row)}` },
      ...row.marks.map((mark) => markCell(row, mark, board, runsOf)),
      ...(hasRivals ? [leadCell(row)] : []),
    ]);
  const totals = [
    'Demands met',
    ...ranking.map((one) => `${one[kind]} of ${demands[kind]}`),
    ...(hasRivals ? [''] : []),
  ];
  const heading = ['Demand', ...ranking.map(({ protocol }) => protocol), ...(hasRivals ? ['Leads'] : [])];
  return {
    id: kind,
    title: `${capitalized(kind)} demands`,
    shortTitle: capitalized(kind),
    notes: kind === 'core' ? [`${legend(board)} Pick a figure to open its networks.`] : ['They decide between equals.'],
    table: {
      heading,
      textColumns: heading.length,
      isProse: true,
      isWhole: true,
      rows: [...rows, totals.map((text): Cell => ({ text, tone: 'strong' }))],
    },
  };
}

function figureOf(row: Row, runsOf: RunsOf): Figure {
  const { demand, says, unit, min, max, marks } = row;
  const bounds = [min, max].flatMap((value, end) =>
    value === undefined ? [] : { label: `${end === 0 ? 'at least' : 'at most'} ${quantityText(value, unit)}`, value },
  );
  const means = marks.map((mark) => {
    const { protocol, mean: y, low, high } = mark;
    return { x: protocol, y: y ?? NaN, low, high, sample: runsOf(row, mark) };
  });
  const networks = marks.flatMap((mark) =>
    mark.values.map((y, place) => ({ x: mark.protocol, y: y ?? NaN, sample: runsOf(row, mark, [place]) })),
  );
  const counts = marks.map(({ values }) => values.filter((value) => value !== null).length);
  const hasMeans = marks[0].values.length > 1;
  return {
    title: `${demand}: ${says}`,
    x: { label: 'Protocol' },
    y: { label: capitalized(says), unit },
    bounds,
    lines: [...(hasMeans ? [{ label: 'mean', points: means }] : []), { label: 'one network', points: networks }],
    caption: barsCaption(counts, 'network').replace(/^Marks/, 'Circles'),
  };
}

function trialSection(trial: Trial, { measures }: Scoreboard, runsOf: RunsOf): Section {
  return {
    id: trial.name,
    title: trialTitle(trial),
    shortTitle: trial === TRIALS[0] ? 'Trials' : undefined,
    notes: [[`${trial.setting} `, { text: 'All its figures and runs', href: `${trial.name}/${REPORT_FILE}` }]],
    figures: measures.filter((row) => row.trial === trial.name).map((row) => figureOf(row, runsOf)),
  };
}

function ledeOf({ ranking, demands, measures }: Scoreboard): Study['lede'] {
  const [first, ...others] = ranking;
  const met = `meets ${first.core} of the ${demands.core} core demands`;
  const isAhead = others.length > 0 && others[0].core < first.core;
  const rest = others.map(({ protocol, core }) => `${protocol} ${core}`);
  const short = new Set(measures.filter(({ marks }) => marks[0].verdict !== 'met').map(({ demand }) => `“${demand}”`));
  const named = short.size > MOST_NAMED ? `${short.size} demands in all` : list.format(short);
  return [
    `${first.protocol} ${isAhead ? 'leads: it ' : ''}${met}${rest.length > 0 ? `; ${list.format(rest)}` : ''}.`,
    short.size > 0 ? `${first.protocol} falls short on ${named}.` : undefined,
  ];
}

export function scorePage(board: Scoreboard, collection: SweepCollection): Study {
  const catalog = new RunCatalog(collection.path, collection.sweeps);
  const runsOf: RunsOf = (row, { protocol, values }, places = [...values.keys()]) => {
    const { runs } = (collection.states.get(row.trial) as SweepState).plan;
    // The plan goes network by network, with each protocol in turn.
    const each = runs.length / values.length;
    const turn = runs.findIndex(({ combination }) => combination.values.protocol === protocol);
    const found = places.map((place) => ({
      first: runs[place * each + turn],
      values: [values[place] ?? NaN],
      missed: misses(row, values[place]) ? [0] : [],
    }));
    return catalog.add({ label: row.demand, unit: row.unit }, found, `${protocol}; ${row.says}: ${askedText(row)}`);
  };
  const sections = [
    boardSection(board, 'core', runsOf),
    boardSection(board, 'further', runsOf),
    ...TRIALS.map((trial) => trialSection(trial, board, runsOf)),
  ];
  return {
    title: 'Scoreboard',
    lede: ledeOf(board),
    warnings: board.complete ? [] : ['Some runs failed or are not done, and count as missed.'],
    facts: [board.command, `${board.seeds.length} ${board.seeds.length === 1 ? 'network' : 'networks'} in each trial`],
    files: ['score.csv', 'score.json'],
    sections,
    runs: catalog.runs,
  };
}
