import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { reverseOf } from '../../../core/network.ts';
import type { LinkSummary } from '../../../results/summary.ts';
import { usePages } from '../controls/pager.tsx';
import { useSorting } from '../controls/sortable.tsx';
import { formatNumber, formatPercent, formatValue } from '../format.ts';
import type { Run } from '../model/run.ts';
import { goToSection } from '../address.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';

const ROWS_PER_PAGE = 8;

interface Station {
  /** From the access point. */
  readonly link: number;
  readonly down: LinkSummary;
  readonly up: LinkSummary;
  /** Of its unicast frames, in each direction. */
  readonly airtime: readonly [down: number, up: number];
}

const share = (value: number): string => formatPercent(value, 1);

const FIGURES = [
  { title: 'Airtime to it', key: ({ airtime }: Station) => airtime[0], format: share },
  { title: 'From it', key: ({ airtime }: Station) => airtime[1], format: share },
  { title: 'Retries', key: ({ down, up }: Station) => down.retries + up.retries, format: formatNumber },
  { title: 'Lost', key: ({ down, up }: Station) => down.channelLosses + up.channelLosses, format: formatNumber },
];

/** Those that took most airtime first. */
function stationsOf({ data: { links, cells, summary } }: Run, cell: number): Station[] {
  const airtimeOf = (link: number): number => cells[cell].unicastAirtime[link] ?? 0;
  const total = ({ airtime: [down, up] }: Station): number => down + up;
  return [...links.keys()]
    .filter((link) => links[link].cell === cell && links[link].from === cells[cell].accessPoint)
    .map((link): Station => ({
      link,
      down: summary.links[link],
      up: summary.links[reverseOf(link)],
      airtime: [airtimeOf(link), airtimeOf(reverseOf(link))],
    }))
    .sort((a, b) => total(b) - total(a));
}

export function StationTable({ cell }: { cell: number }): VNode {
  const { run, pickLink } = useView();
  const { cursor } = useTimeline();
  const stations = useMemo(() => stationsOf(run, cell), [run, cell]);
  const rateOf = ({ link }: Station): number => run.linkCapacity(link, cursor);
  const [sorted, headings] = useSorting('stations', stations, [
    { title: 'Station', key: ({ link }) => link },
    { title: 'Unicast rate', class: 'number', key: rateOf },
    ...FIGURES.map(({ title, key }) => ({ title, key, class: 'number' })),
  ]);
  const [shown, pager] = usePages('stations', sorted, ROWS_PER_PAGE);
  const show = ({ link, down, up }: Station): void => {
    pickLink(up.offered > down.offered ? reverseOf(link) : link);
    goToSection('links');
  };
  return (
    <div>
      <div class="scrolls">
        <table class="station-table">
          <thead>
            <tr>{headings}</tr>
          </thead>
          <tbody>
            {shown.map((station) => (
              <tr onClick={() => show(station)}>
                <td>
                  <button class="link">{station.down.to}</button>
                </td>
                <td class="number">{rateOf(station) === 0 ? 'down' : formatValue(rateOf(station), 'bps')}</td>
                {FIGURES.map(({ key, format }) => {
                  const value = key(station);
                  return <td class={value ? 'number' : 'number muted'}>{format(value)}</td>;
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {pager}
    </div>
  );
}
