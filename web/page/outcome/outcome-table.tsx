import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import {
  coverageOf,
  type GroupFigure,
  lossText,
  type OutcomeColumn,
  outcomeColumns,
} from '../../../results/outcome.ts';
import { Figure, LegendKey } from '../chart/figure.tsx';
import { usePages } from '../controls/pager.tsx';
import { type Column, useSorting } from '../controls/sortable.tsx';
import { formatNumber, formatValue } from '../format.ts';
import { useView } from '../view.ts';
import { OutcomeDrawing } from './outcome-drawing.tsx';
import type { OutcomeRow } from './outcome-row.ts';
import { BAR_HEIGHT, RateBar } from './rate-bar.tsx';

const ROWS_PER_PAGE = 12;
/** In the bar's own coordinates; it stretches to its cell. */
const BAR_WIDTH = 400;

interface FigureColumn extends Column<OutcomeRow> {
  applies(row: OutcomeRow): boolean;
  cell(row: OutcomeRow): ComponentChildren;
}

const note = (text: string | undefined): ComponentChildren => text && <small>{text}</small>;

function column(title: string, of: (row: OutcomeRow) => GroupFigure, format: FigureFormat): FigureColumn {
  const cell = (row: OutcomeRow): ComponentChildren => {
    const figure = of(row);
    return figure.value === null ? '–' : [format(figure.value, row), note(coverageOf(figure, row))];
  };
  return { title, class: 'number', applies: (row) => of(row).applies, key: (row) => of(row).value, cell };
}

type FigureFormat = (value: number, row: OutcomeRow) => ComponentChildren;

const levelCell: FigureFormat = (level, { bestLevel, members, atBest }) =>
  bestLevel.value === null ? (
    level
  ) : (
    <>
      <b class={members.length === 1 && atBest === 0 ? 'warn' : ''}>{level}</b>{' '}
      <span class="muted">(best {bestLevel.value})</span>
      {members.length > 1 && note(`${formatValue(atBest / bestLevel.counted, 'fraction')} at best`)}
    </>
  );

const lossCell: FigureFormat = (loss, { highestLoss: { value: highest } }) => [
  lossText(loss),
  highest !== null && lossText(highest) !== lossText(loss) && note(`up to ${lossText(highest)}`),
];

const FIRST_COLUMNS: readonly FigureColumn[] = [
  column('Level', ({ level }) => level, levelCell),
  column('Loss', ({ loss }) => loss, lossCell),
];

function describedColumn({ heading, descriptor: { unit }, of }: OutcomeColumn): FigureColumn {
  const known = new Map<OutcomeRow, GroupFigure>();
  const figureOf = (row: OutcomeRow): GroupFigure => known.get(row) ?? known.set(row, of(row.members)).get(row)!;
  return column(heading, figureOf, unit === 'fraction' ? lossText : (value) => formatValue(value, unit));
}

interface OutcomeTableProps {
  /** Its name in the address. */
  readonly list: string;
  readonly title: string;
  readonly rows: readonly OutcomeRow[];
  /** The rate at the right end of the bars. */
  readonly end: number;
  isSelected(row: OutcomeRow): boolean;
  onPick(row: OutcomeRow): void;
}

export function OutcomeTable({ list, title, rows, end, isSelected, onPick }: OutcomeTableProps): VNode {
  const { summary } = useView().run.data;
  const { sessions } = summary;
  const figures = useMemo(() => {
    const described = outcomeColumns(
      summary,
      rows.flatMap(({ members }) => members),
    );
    return [...FIRST_COLUMNS.filter(({ applies }) => rows.some(applies)), ...described.map(describedColumn)];
  }, [rows]);
  const hasGroups = rows.some(({ members }) => members.length > 1);
  const [sorted, headings] = useSorting(list, rows, [
    { title: hasGroups ? 'Group' : 'Receiver', key: ({ members }) => members[0].index },
    { title: 'Throughput / path capacity', key: ({ throughput }) => throughput.value },
    ...figures,
  ]);
  const [shown, pager] = usePages(list, sorted, ROWS_PER_PAGE);
  const legend = (
    <>
      <LegendKey label={hasGroups ? 'median throughput' : 'throughput'} color="var(--accent)" />
      {hasGroups && <LegendKey label="histogram of members" color="var(--histogram)" />}
      <LegendKey label="path capacity" color="var(--capacity)" />
    </>
  );
  const about = ({ label, members }: OutcomeRow): VNode[] => {
    const [name, ...others] = new Set(members.map(({ summary }) => summary.session));
    const isTold = sessions.length === 1 || others.length > 0 || label === name || label.includes(`(${name})`);
    const protocols = new Set(
      sessions.some(({ protocol }) => protocol !== sessions[0].protocol)
        ? members.map(({ session }) => sessions[session].protocol)
        : [],
    );
    return [
      ...(members.length > 1 ? [`${formatNumber(members.length)} receivers`] : []),
      ...new Set([...(isTold ? [] : [name]), ...protocols]),
    ].map((fact) => <span class="muted">{fact}</span>);
  };
  return (
    <div class="outcome-table" id={list === 'members' ? list : undefined}>
      <Figure
        title={title}
        subject={summary.name}
        legend={legend}
        caption="A bar is the throughput after the warm-up, within the mean capacity of its path."
      >
        <OutcomeDrawing rows={shown} end={end} />
        <div class="scrolls">
          <table>
            <thead>
              <tr>{headings}</tr>
            </thead>
            <tbody>
              {shown.map((row) => (
                <tr class={isSelected(row) ? 'selected' : ''} onClick={() => onPick(row)}>
                  <td class="name">
                    <button class="link">{row.label}</button> {about(row)}
                  </td>
                  <td class="rate">
                    <div>
                      <svg viewBox={`0 0 ${BAR_WIDTH} ${BAR_HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
                        <RateBar row={row} end={end} width={BAR_WIDTH} />
                      </svg>
                      <span>
                        <b>{formatValue(row.throughput.value, 'bps')}</b>{' '}
                        <span class="muted">of&nbsp;{formatValue(row.capacity, 'bps')}</span>
                        {note(coverageOf(row.throughput, row))}
                        {row.flows > 1 && <small>shared by {formatNumber(row.flows)} flows</small>}
                      </span>
                    </div>
                  </td>
                  {figures.map(({ title: heading, cell }) => (
                    <td class="number" data-heading={heading}>
                      {cell(row)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </Figure>
      {pager}
    </div>
  );
}
