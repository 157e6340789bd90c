import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { useAddress } from '../address.ts';
import { rewind } from './pager.tsx';

export interface Column<Row> {
  readonly title: string;
  readonly class?: string;
  /** What it sorts by. Rows that lack it come last, in either direction. */
  key(row: Row): number | null;
}

/** Rows in the order that the reader chose, and the heading cells that choose it. `list` is as for `usePages`. */
export function useSorting<Row>(
  list: string,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
): [readonly Row[], VNode[]] {
  const [chosen, setChosen] = useAddress(`sort.${list}`);
  const order = useMemo(
    () =>
      chosen === undefined ? undefined : { title: chosen.replace(/^-/, ''), sign: chosen.startsWith('-') ? -1 : 1 },
    [chosen],
  );
  const sortBy = (text: string): void => {
    setChosen(text);
    rewind(list);
  };
  const sorted = useMemo(() => {
    const column = columns.find(({ title }) => title === order?.title);
    if (order === undefined || column === undefined) return rows;
    return rows.toSorted((first, second) => {
      const [a, b] = [column.key(first), column.key(second)];
      return a === null || b === null ? Number(a === null) - Number(b === null) : order.sign * (a - b);
    });
  }, [rows, order]);
  const headings = columns.map(({ title, class: kind }) => {
    const sign = order?.title === title ? order.sign : 0;
    return (
      <th class={kind} scope="col" aria-sort={sign === 0 ? undefined : sign > 0 ? 'ascending' : 'descending'}>
        <button class="link" onClick={() => sortBy(sign < 0 ? title : `-${title}`)}>
          {title}
          {sign !== 0 && <span aria-hidden="true">{sign > 0 ? '↑' : '↓'}</span>}
        </button>
      </th>
    );
  });
  return [sorted, headings];
}
