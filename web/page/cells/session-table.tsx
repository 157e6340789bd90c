import { sum } from 'd3-array';
import type { VNode } from 'preact';
import { usePages } from '../controls/pager.tsx';
import { formatPercent, formatValue } from '../format.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';

const ROWS_PER_PAGE = 8;

/** Whose frames a cell's time went on. With the idle time they make 100%. */
export function SessionTable({ cell }: { cell: number }): VNode | null {
  const { run } = useView();
  const { cursor } = useTimeline();
  const { sessionAirtime, broadcast } = run.data.cells[cell];
  const [shown, pager] = usePages('airtime', sessionAirtime, ROWS_PER_PAGE);
  if (sessionAirtime.length === 0) return null;
  const sentAs = (session: number): string =>
    broadcast && run.data.flows.some((flow) => flow.session === session && flow.multicast)
      ? `broadcast at ${formatValue(run.capacityAt(broadcast, cursor), 'bps')}`
      : 'unicast';
  return (
    <div>
      <div class="scrolls">
        <table class="session-table">
          <thead>
            <tr>
              <th scope="col">Session</th>
              <th scope="col">Its data goes as</th>
              <th scope="col" class="number">
                Airtime
              </th>
            </tr>
          </thead>
          <tbody>
            {shown.map(([session, share]) => (
              <tr>
                <td>{run.data.summary.sessions[session].name}</td>
                <td>{sentAs(session)}</td>
                <td class="number">{formatPercent(share, 1)}</td>
              </tr>
            ))}
            <tr class="muted">
              <td>idle</td>
              <td />
              <td class="number">{formatPercent(Math.max(0, 1 - sum(sessionAirtime, ([, share]) => share)), 1)}</td>
            </tr>
          </tbody>
        </table>
      </div>
      {pager}
    </div>
  );
}
