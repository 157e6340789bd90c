import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Descriptor } from '../../core/descriptor.ts';
import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { withCommas } from '../../core/units.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { TIME_AXIS } from '../../web/chart/chart.ts';
import { distributionSteps, SHARE_AXIS } from '../../web/chart/distribution.ts';
import type { Figure } from '../../web/chart/figure.ts';
import { quantityText } from '../../web/quantity-text.ts';
import { shorten } from '../../web/shorten.ts';
import type { Cell, Section, Study, Table, Text } from '../../web/study/study.ts';
import { pathFrom } from '../study/run-catalog.ts';
import { inSentence } from '../sweep/sweep-answer.ts';
import { type Change, changesOf, type Group } from './changes.ts';
import { type Comparison, type FigureChange, type SharedGroup, valuesOfGroup } from './comparison.ts';
import type { Curves } from './read-curves.ts';

export const COMPARISON_FILE = 'comparison.json';
export const MOST_DRAWN_GROUPS = 12;
const MOST_DIFFERENCES = 200;
const MOST_CHANGES = 8;
const LONGEST_NAME = 32;
const ONE_SEED = 'Each run is one sample: a sweep over seeds tells a change from chance.';

const LONGEST_SETTING = 60;
/** How much of what two long values share stays before the place where they part. */
const CONTEXT = 20;
const OVER_TIME = SUMMARY_FIGURES.receivers.filter(({ name }) =>
  ['throughput', 'lossRate', 'meanDelay'].includes(name),
);

function settingText(value: unknown): string {
  if (value === null) return '–';
  return typeof value === 'string' ? value : JSON.stringify(value).replaceAll('"', '').replace(/[,:]/g, '$& ');
}

/** Cuts two values short around their first difference, so that they never read the same. */
function toldApart(a: string, b: string): string[] {
  const [one, other] = [Array.from(a), Array.from(b)];
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const isCut = Math.max(one.length, other.length) > LONGEST_SETTING && same > 2 * CONTEXT;
  return [one, other].map((text) =>
    shorten(isCut ? `…${text.slice(same - CONTEXT).join('')}` : text.join(''), LONGEST_SETTING),
  );
}

export function differencesTable({ differences }: Comparison, most: number): Table<string> {
  const rows = differences.slice(0, most).map(({ path, a, b }) => [path, ...toldApart(settingText(a), settingText(b))]);
  if (differences.length > most)
    rows.push([`… and ${withCommas(differences.length - most)} more in ${COMPARISON_FILE}`, '', '']);
  return { heading: ['Setting', 'A', 'B'], textColumns: 3, rows };
}

/** A share changes by points, since a ratio of two small losses says little. */
function changeText({ a, b }: FigureChange, unit: string | undefined): string {
  if (a === null || b === null) return '';
  if (a === b) return 'none';
  const sign = b > a ? '+' : '-';
  if (unit === 'fraction') return `${sign}${quantityText(100 * Math.abs(b - a), '', 2)} points`;
  return sign + (a === 0 ? quantityText(b, unit) : quantityText(Math.abs(b / a - 1), 'fraction', 2));
}

export const groupName = ({ group, receivers }: Group): string =>
  receivers > 1 ? `${group} ×${withCommas(receivers)}` : group;

function meanTexts({ a, b, counted, group: { receivers }, metric }: Change): string[] {
  return [a, b].map((value, side) => {
    const coverage = counted[side] < receivers ? ` (${withCommas(counted[side])} of ${withCommas(receivers)})` : '';
    return value === null ? '–' : quantityText(value, metric.unit) + coverage;
  });
}

/** A row for each figure: its name, both means, and the change. */
export function figureRows(group: Group, metrics: readonly Descriptor[]): string[][] {
  return changesOf(group, metrics).map((one) => [
    one.metric.label,
    ...meanTexts(one),
    changeText(one, one.metric.unit),
  ]);
}

/** On a page the change comes first, where a narrow screen cannot cut it off. */
function changeCells(change: Change): (string | Cell)[] {
  const { a, b, metric } = change;
  const isJudged = a !== null && b !== null && a !== b && metric.better !== undefined;
  const tone = isJudged ? (b > a === (metric.better === 'higher') ? 'good' : 'bad') : 'muted';
  return [{ text: changeText(change, metric.unit).replace('-', '−') || '–', tone }, ...meanTexts(change)];
}

/** What tells the two runs apart in a few words: their one difference, or else their names or folders. */
function namesOf(comparison: Comparison): string[] {
  const { runs, differences } = comparison;
  const [path, ...values] = differences.length === 1 ? differencesTable(comparison, 1).rows[0] : [];
  const key = path?.split('.').at(-1);
  const choices = [
    values.map((value) => (key === 'protocol' ? value : `${key} ${value}`)),
    runs.map(({ name }) => name),
    runs.map(({ folder }) => basename(resolve(folder))),
  ];
  const fits = ([a, b]: readonly string[]): boolean => a !== b && Math.max(a.length, b.length) <= LONGEST_NAME;
  return choices.find(fits)?.map((name, side) => `${'AB'[side]}: ${name}`) ?? ['A', 'B'];
}

/** A group that is drawn, with its curves in each run. */
export interface DrawnGroup {
  readonly group: Group;
  readonly shared: SharedGroup;
  readonly curves: readonly (Curves | undefined)[];
}

const whoseText = (group: Group): string => `${groupName(group)} in ${group.session}`;

function figuresOf({ group, shared: { members }, curves }: DrawnGroup, names: readonly string[]): Figure[] {
  const values = members.map(valuesOfGroup);
  const overTime = OVER_TIME.map(({ name, label, unit }): Figure => ({
    title: `${label} over time: ${whoseText(group)}`,
    x: TIME_AXIS,
    y: { label, unit },
    lines: curves.flatMap((own, side) =>
      own ? { label: names[side], style: 'line', points: own[name as keyof Curves] } : [],
    ),
    caption: `Each line is one run${group.receivers > 1 ? ', as a mean over the receivers that are present' : ''}.`,
  }));
  const overReceivers = (group.receivers > 1 ? OVER_TIME : []).map(({ name, label, unit }): Figure => ({
    title: `${label} over the receivers: ${whoseText(group)}`,
    x: { label, unit },
    y: SHARE_AXIS,
    lines: values.map((own, side) => ({
      label: names[side],
      style: 'steps',
      points: distributionSteps(Float64Array.from(own.get(name) ?? []).sort()),
    })),
    caption: 'Each line is one run.',
  }));
  return [...overTime, ...overReceivers].filter(({ lines }) => lines.some(({ points }) => points.length > 0));
}

function ledeOf([largest]: readonly Change[], { groups }: Comparison): string {
  if (largest === undefined)
    return groups.length > 0 ? 'No figure has changed.' : 'The runs have no receiver in common.';
  const { metric, group, a, b } = largest;
  const [before, after] = [a, b].map((value) => quantityText(value ?? NaN, metric.unit));
  const way = a === null || b === null ? 'goes' : b > a ? 'rises' : 'falls';
  return `The largest change is at ${whoseText(group)}: ${inSentence(metric.label)} ${way} from ${before} to ${after}.`;
}

function questionOf(comparison: Comparison): string {
  const { length } = comparison.differences;
  if (length !== 1) return `The scenarios differ in ${length === 0 ? 'no setting' : `${withCommas(length)} settings`}.`;
  const [path, a, b] = differencesTable(comparison, 1).rows[0];
  return `From A to B, ${path} goes from ${a} to ${b}.`;
}

/** `drawn` are the groups that changed most, in that order. `out` is the page's folder. */
export function comparisonReport(
  comparison: Comparison,
  drawn: readonly DrawnGroup[],
  metrics: readonly Descriptor[],
  out: string,
): Study {
  const { runs, differences, notes, groups } = comparison;
  const names = namesOf(comparison);
  const heading = ['Figure', 'Change', ...names];
  const changed = drawn
    .flatMap(({ group }) => changesOf(group, metrics))
    .filter(({ size }) => size > 0)
    .sort((a, b) => b.size - a.size);
  const idOf = (group: Group): string => `group-${groups.indexOf(group) + 1}`;
  const largest = changed
    .slice(0, MOST_CHANGES)
    .map((one) => [
      { text: one.metric.label, note: whoseText(one.group), href: `#${idOf(one.group)}` },
      ...changeCells(one),
    ]);
  const ofGroups = drawn.map((one, index): Section => {
    const isFolded = changed.length > 0 && !changed.some(({ group }) => group === one.group);
    const rows = changesOf(one.group, metrics).map((change) => [change.metric.label, ...changeCells(change)]);
    return {
      id: idOf(one.group),
      title: whoseText(one.group) + (isFolded ? ': no change' : ''),
      shortTitle: index === 0 ? 'Receivers' : undefined,
      isFolded,
      table: { heading, textColumns: 1, rows },
      figures: figuresOf(one, names),
    };
  });
  const reportOf = (folder: string, side: number): Text => {
    const [report, text] = [join(folder, REPORT_FILE), `Report of ${names[side]}`];
    const href = `./${pathFrom(out, report).split('/').map(encodeURIComponent).join('/')}`;
    return [
      existsSync(report) ? { text, href } : names[side],
      ` (${basename(resolve(folder))}, seed ${runs[side].seed})`,
    ];
  };
  const lacking = names.filter((_, side) => drawn.some(({ curves }) => curves[side] === undefined));
  const answer = { id: 'changes', title: 'The largest changes', shortTitle: 'Changes' };
  const settings = { id: 'settings', title: 'What differs', shortTitle: 'Settings' };
  return {
    title: runs[0].name === runs[1].name ? `Two runs of ${runs[0].name}` : `${runs[0].name} and ${runs[1].name}`,
    question: questionOf(comparison),
    lede: [ledeOf(changed, comparison), ONE_SEED],
    warnings: [...notes, ...lacking.map((name) => `${name} has no curves, since its receivers.csv cannot be read.`)],
    facts: [
      ...runs.map(({ folder }, side) => reportOf(folder, side)),
      ...(groups.length > drawn.length
        ? [`The ${drawn.length} of ${withCommas(groups.length)} groups that changed most`]
        : []),
    ],
    files: [COMPARISON_FILE],
    sections: [
      ...(largest.length > 0
        ? [
            {
              ...answer,
              notes: ['From A to B. Green is better, and red is worse.'],
              table: { heading, textColumns: 1, rows: largest },
            },
          ]
        : []),
      ...(differences.length > 0 ? [{ ...settings, table: differencesTable(comparison, MOST_DIFFERENCES) }] : []),
      ...ofGroups,
    ],
  };
}
