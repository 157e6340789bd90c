import type { Unit } from '../core/descriptor.ts';
import { hasOutsiders } from '../core/gateway.ts';
import { withCommas } from '../core/units.ts';
import {
  coverageOf,
  type GroupFigure,
  lossText,
  type OutcomeColumn,
  outcomeColumns,
  outcomeOf,
  type Standing,
} from '../results/outcome.ts';
import type { Results } from '../results/results.ts';
import { standingsOf } from '../results/standings.ts';
import type { CellSummary, ExpectationSummary } from '../results/summary.ts';
import { conditionText, foundText, offenderText } from '../web/expectation-text.ts';
import { quantityText } from '../web/quantity-text.ts';
import { formatTable } from './table.ts';

/** With more receivers than this, each group gets a row; with more groups, the rest are left to the report. */
const MOST_ROWS = 24;
const MOST_CELLS = 4;

interface Group {
  readonly name: string;
  /** For a group of one. */
  readonly ownName: string;
  readonly members: Standing[];
}

function rate(bitsPerSecond: number): string {
  const [scale, unit] =
    bitsPerSecond >= 999.5e6 ? [1e9, 'Gb/s'] : bitsPerSecond >= 999.5e3 ? [1e6, 'Mb/s'] : [1e3, 'kb/s'];
  return `${(bitsPerSecond / scale).toPrecision(3)} ${unit}`;
}

const seconds = (time: number): string => `${time.toFixed(1)} s`;
const milliseconds = (time: number): string => `${(1000 * time).toFixed(1)} ms`;
const span = (time: number): string => (time < 1 ? milliseconds(time) : seconds(time));

const FORMATS: Readonly<Record<Unit, (value: number) => string>> = {
  s: (time) => (time === 0 ? seconds(time) : span(time)),
  bps: rate,
  fraction: lossText,
  dB: (decibels) => `${decibels.toFixed(1)} dB`,
  '': (value) => quantityText(value),
};

/** Headings and cells. A figure that does not apply is empty, and one that does not exist is a dash. */
function cellsOf({ name, ownName, members }: Group, columns: readonly OutcomeColumn[]): (readonly [string, string])[] {
  const outcome = outcomeOf(members);
  const [{ summary: first }, second] = members;
  const cell = (figure: GroupFigure, format: (value: number) => string): string => {
    if (figure.value === null) return figure.applies ? '–' : '';
    const coverage = coverageOf(figure, outcome);
    return coverage === undefined ? format(figure.value) : `${format(figure.value)} (${coverage})`;
  };
  const cellOf = ({ heading, descriptor, of }: OutcomeColumn): readonly [string, string] => [
    heading.replace(/^\p{Lu}(?!\p{Lu})/u, (letter) => letter.toLowerCase()),
    cell(of(members), FORMATS[descriptor.unit]),
  ];
  const isOfLevels = ({ descriptor }: OutcomeColumn): boolean => descriptor.name === 'convergenceTime';
  return [
    ['session', first.session],
    ['receiver', second ? `${name} ×${withCommas(members.length)}` : ownName],
    ['level', cell(outcome.level, String)],
    ['best', cell(outcome.bestLevel, String)],
    ...columns.filter(isOfLevels).map(cellOf),
    ['throughput', cell(outcome.throughput, rate)],
    ['path', rate(outcome.middle.summary.pathCapacity)],
    ['loss', cell(outcome.loss, lossText)],
    ['highest loss', second ? cell(outcome.highestLoss, lossText) : ''],
    ...columns.filter((column) => !isOfLevels(column)).map(cellOf),
  ];
}

function groupsOf({ network }: Results, standings: readonly Standing[]): Group[] {
  const twoWay = new Set(network.sessions.flatMap(({ name, onDemand }) => (onDemand ? name : [])));
  const groupOf = new Map(network.nodes.map(({ name, group }) => [name, group]));
  const groups = new Map<string, Group>();
  for (const standing of standings) {
    const { host, sender, session } = standing.summary;
    const named = (to?: string, from?: string): string => (twoWay.has(session) ? `${from} → ${to}` : `${to}`);
    const ownName = named(host, sender);
    const name = standings.length > MOST_ROWS ? named(groupOf.get(host), groupOf.get(sender)) : ownName;
    const key = `${session}\n${name}`;
    if (!groups.has(key)) groups.set(key, { name, ownName, members: [] });
    groups.get(key)?.members.push(standing);
  }
  return [...groups.values()];
}

/** The busiest first. */
function describeCells(cells: readonly CellSummary[]): string {
  const measured = cells
    .filter(({ airtime }) => airtime !== null)
    .sort((a, b) => Number(b.airtime) - Number(a.airtime));
  const lines = measured.slice(0, MOST_CELLS).map(({ name, airtime, collisions }) => {
    const busy = `${(100 * Number(airtime)).toFixed(1)}% airtime`;
    return `Cell    ${name}: ${busy}, ${withCommas(collisions)} collision${collisions === 1 ? '' : 's'}\n`;
  });
  const more =
    measured.length > MOST_CELLS ? `… and ${withCommas(measured.length - MOST_CELLS)} more in the report\n` : '';
  return lines.length > 0 ? `\n${lines.join('')}${more}` : '';
}

function describeExpectations(expectations: readonly ExpectationSummary[]): string {
  const rows = expectations.map((one) => [
    one.holds ? 'holds' : 'FAILS',
    conditionText(one),
    foundText(one, one.value),
    offenderText(one),
  ]);
  return rows.length > 0 ? `\n${formatTable([['', 'expected', 'found', 'worst'], ...rows], 4)}` : '';
}

/** The short table that ends a run. */
export function describeResults(results: Results): string {
  const came = standingsOf(results).filter(({ neverCame }) => !neverCame);
  const stayed = came.every(({ passedBy }) => passedBy) ? came : came.filter(({ passedBy }) => !passedBy);
  const brief = came.length - stayed.length;
  const groups = groupsOf(results, stayed);
  const shown = groups.slice(0, MOST_ROWS);
  const columns = outcomeColumns(
    results.summary,
    shown.flatMap(({ members }) => members),
  );
  const rows = shown.map((group) => cellsOf(group, columns));
  const table = [rows[0]?.map(([heading]) => heading), ...rows.map((row) => row.map(([, text]) => text))];
  const { name, seed, duration, run, digest, repeatable } = results.summary;
  const lag = run.lagSeconds >= 0.05 ? `, at worst ${run.lagSeconds.toFixed(2)} s behind the clock` : '';
  const cause = hasOutsiders(results.network) ? 'an outside program took part' : 'a plug-in broke a rule';
  return [
    `${name}, seed ${seed}: ${results.network.openEnded ? duration.toFixed(2) : duration} s in ${run.wallSeconds.toFixed(2)} s, ${withCommas(run.packetHops)} packet hops${lag}\n\n`,
    rows.length > 0 ? formatTable(table, 2) : '',
    brief > 0 ? `… without ${withCommas(brief)} that stayed for 1 s or less\n` : '',
    groups.length > MOST_ROWS ? `… and ${withCommas(groups.length - MOST_ROWS)} more in the report\n` : '',
    shown.some(({ members }) => members.length > 1)
      ? "\nA group's figures are medians, but for the highest loss, the longest gap and counts, which are totals. Brackets count the members that have one.\n"
      : '',
    describeCells(results.summary.cells ?? []),
    describeExpectations(results.summary.expectations ?? []),
    `\nDigest  ${digest}${repeatable ? '' : ` (not repeatable: ${cause})`}\n`,
  ].join('');
}
