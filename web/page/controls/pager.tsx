import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../format.ts';
import { Icon } from './icon.tsx';

/** One page of a long list, and the buttons that turn it. A short list has none. */
export function usePages<Item>(items: readonly Item[], size: number): [readonly Item[], VNode | null, () => void] {
  const [wanted, setPage] = useState(0);
  const last = Math.max(0, Math.ceil(items.length / size) - 1);
  const page = Math.min(wanted, last);
  const shown = items.slice(page * size, (page + 1) * size);
  const pager = (
    <div class="controls pager">
      <span class="muted">
        {formatNumber(page * size + 1)}–{formatNumber(page * size + shown.length)} of {formatNumber(items.length)}
      </span>
      <button class="square" aria-label="Previous page" disabled={page === 0} onClick={() => setPage(page - 1)}>
        <Icon name="previous" />
      </button>
      <button class="square" aria-label="Next page" disabled={page === last} onClick={() => setPage(page + 1)}>
        <Icon name="next" />
      </button>
    </div>
  );
  return [shown, last === 0 ? null : pager, () => setPage(0)];
}
