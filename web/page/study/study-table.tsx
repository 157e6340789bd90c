import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Cell, Table } from '../../study/study.ts';
import { usePages } from '../controls/pager.tsx';
import { useSorting } from '../controls/sortable.tsx';
import { openRuns } from './runs-dialog.tsx';
import { StudyLink } from './study-text.tsx';

const ROWS_PER_PAGE = 24;

const cellOf = (given: string | Cell | undefined): Cell => (typeof given === 'object' ? given : { text: given ?? '' });

function CellText({ text, note, tone, href, sample }: Cell): VNode {
  return (
    <div>
      <span class={tone}>
        {sample !== undefined ? (
          <button class="link opens" aria-haspopup="dialog" onClick={() => openRuns(sample)}>
            {text}
          </button>
        ) : href !== undefined ? (
          <StudyLink text={text} href={href} />
        ) : (
          text
        )}
        {tone === 'best' && <span class="unseen"> (best)</span>}
      </span>
      {note && <small>{note}</small>}
    </div>
  );
}

export function StudyTable({ list, table }: { list: string; table: Table }): VNode {
  const { heading, textColumns, isProse, isWhole, rows } = table;
  const kindOf = (column: number): string => (column >= textColumns ? 'number' : '');
  const columns = useMemo(
    () =>
      heading.map((title, column) => ({
        title,
        class: kindOf(column),
        key: (row: Table['rows'][number]) => cellOf(row[column]).value ?? null,
      })),
    [table],
  );
  const [sorted, sorters] = useSorting(list, rows, columns);
  const [shown, pager] = usePages(list, sorted, isWhole ? rows.length || 1 : ROWS_PER_PAGE);
  const headings = useMemo(
    () => columns.map(({ key }) => rows.length > 2 && rows.some((row) => key(row) !== null)),
    [table],
  );
  return (
    <div>
      <div class="scrolls" tabIndex={0} role="group" aria-label="Table">
        <table class={isProse ? 'study-table prose' : 'study-table'}>
          <thead>
            <tr>
              {headings.map((sorts, column) =>
                sorts ? (
                  sorters[column]
                ) : (
                  <th scope="col" class={kindOf(column)}>
                    {heading[column]}
                  </th>
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr class={row.length < heading.length ? 'remark' : undefined}>
                {row.map((given, column) => (
                  <td
                    class={kindOf(column)}
                    colSpan={row.length < heading.length ? heading.length : undefined}
                    data-heading={isProse ? heading[column] : undefined}
                  >
                    <CellText {...cellOf(given)} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {pager}
    </div>
  );
}
