import type { ComponentChildren, VNode } from 'preact';
import { Figure, LegendKey } from '../chart/figure.tsx';
import { usePages } from '../controls/pager.tsx';
import { type Column, useSorting } from '../controls/sortable.tsx';
import { formatInstant, formatNumber, formatPercent, formatValue } from '../format.ts';
import { useView } from '../view.ts';
import { OutcomeDrawing } from './outcome-drawing.tsx';
import type { OutcomeRow } from './outcome-row.ts';
import { BAR_HEIGHT, RateBar } from './rate-bar.tsx';

const ROWS_PER_PAGE = 12;
/** In the bar's own coordinates; it stretches to its cell. */
const BAR_WIDTH = 400;

interface FigureColumn extends Column<OutcomeRow> {
  valueOf(row: OutcomeRow): number;
  cell(row: OutcomeRow): ComponentChildren;
}

function levelCell({ level, bestLevel, members, atBest }: OutcomeRow): ComponentChildren {
  if (Number.isNaN(level)) return '–';
  if (Number.isNaN(bestLevel)) return level;
  return (
    <>
      <b class={members.length === 1 && atBest === 0 ? 'warn' : ''}>{level}</b>{' '}
      <span class="muted">(best {bestLevel})</span>
      {members.length > 1 && <small>{formatValue(atBest / members.length, 'fraction')} at best</small>}
    </>
  );
}

function column(title: string, unit: string, valueOf: (row: OutcomeRow) => number, kind = 'wide-only'): FigureColumn {
  const cell = (row: OutcomeRow): string =>
    unit === 'fraction' ? formatPercent(valueOf(row), 2) : formatValue(valueOf(row), unit);
  return { title, class: `number ${kind}`, key: (row) => valueOf(row) || 0, valueOf, cell };
}

const FIGURE_COLUMNS: readonly FigureColumn[] = [
  { ...column('Level', '', ({ level }) => level, ''), cell: levelCell },
  column('Loss', 'fraction', ({ loss }) => loss, ''),
  column('After FEC', 'fraction', ({ residualLoss }) => residualLoss),
  column('Delay', 's', ({ delay }) => delay),
  {
    ...column('Settled in', 's', ({ convergenceTime }) => convergenceTime, 'widest-only'),
    cell: ({ convergenceTime }) => (Number.isNaN(convergenceTime) ? '–' : formatInstant(convergenceTime, 1)),
  },
  column('PSNR', 'dB', ({ psnr }) => psnr),
];

interface OutcomeTableProps {
  readonly title: string;
  readonly rows: readonly OutcomeRow[];
  /** The rate at the right end of the bars. */
  readonly end: number;
  isSelected(row: OutcomeRow): boolean;
  onPick(row: OutcomeRow): void;
}

export function OutcomeTable({ title, rows, end, isSelected, onPick }: OutcomeTableProps): VNode {
  const { sessions } = useView().run.data.summary;
  const figures = FIGURE_COLUMNS.filter(({ valueOf }) => rows.some((row) => !Number.isNaN(valueOf(row))));
  const hasGroups = rows.some(({ members }) => members.length > 1);
  const [sorted, headings] = useSorting(rows, [
    { title: hasGroups ? 'Group' : 'Receiver', key: ({ members }) => members[0].index },
    { title: 'Throughput / path capacity', key: ({ throughput }) => throughput },
    ...figures,
  ]);
  const [shown, pager] = usePages(sorted, ROWS_PER_PAGE);
  const legend = (
    <>
      <LegendKey label={hasGroups ? 'median throughput' : 'throughput'} color="var(--accent)" />
      {hasGroups && <LegendKey label="histogram of members" color="var(--histogram)" />}
      <LegendKey label="path capacity" color="var(--capacity)" />
    </>
  );
  const about = ({ members }: OutcomeRow): VNode[] => {
    const protocols = new Set(
      sessions.some(({ protocol }) => protocol !== sessions[0].protocol)
        ? members.map(({ session }) => sessions[session].protocol)
        : [],
    );
    return [...(members.length > 1 ? [`${formatNumber(members.length)} receivers`] : []), ...protocols].map((fact) => (
      <span class="muted">{fact}</span>
    ));
  };
  return (
    <div class="outcome-table">
      <Figure title={title} legend={legend}>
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
                        <b>{formatValue(row.throughput, 'bps')}</b>{' '}
                        <span class="muted">of&nbsp;{formatValue(row.capacity, 'bps')}</span>
                        {row.flows > 1 && <small>shared by {formatNumber(row.flows)} flows</small>}
                      </span>
                    </div>
                  </td>
                  {figures.map(({ class: kind, cell }) => (
                    <td class={kind}>{cell(row)}</td>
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
