import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';

export interface Column<Row> {
  readonly title: string;
  readonly class?: string;
  /** What it sorts by. Rows that lack it come last, in either direction. */
  key(row: Row): number | null;
}

/** Rows in the order that the reader chose, and the heading cells that choose it. */
export function useSorting<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): [readonly Row[], VNode[]] {
  const [order, setOrder] = useState<{ title: string; sign: number } | undefined>(undefined);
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
        <button class="link" onClick={() => setOrder({ title, sign: sign < 0 ? 1 : -1 })}>
          {title}
          {sign !== 0 && <span aria-hidden="true">{sign > 0 ? '↑' : '↓'}</span>}
        </button>
      </th>
    );
  });
  return [sorted, headings];
}
