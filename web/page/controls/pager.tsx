import type { VNode } from 'preact';
import { numbersIn, setInAddress, useAddress } from '../address.ts';
import { formatNumber } from '../format.ts';
import { IconButton } from './icon-button.tsx';

export const rewind = (list: string): void => setInAddress(`page.${list}`, undefined);

/** One page of a long list, and the buttons that turn it. A short list has none. `list` names it in the address. */
export function usePages<Item>(list: string, items: readonly Item[], size: number): [readonly Item[], VNode | null] {
  const [wanted, setWanted] = useAddress(`page.${list}`);
  const last = Math.max(1, Math.ceil(items.length / size));
  const page = Math.max(1, Math.min(Math.floor(numbersIn(wanted)[0] ?? 1), last));
  const turnTo = (next: number): void => setWanted(next > 1 ? String(next) : undefined);
  const first = (page - 1) * size;
  const shown = items.slice(first, first + size);
  const pager = (
    <div class="controls pager">
      <span class="muted">
        {formatNumber(first + 1)}–{formatNumber(first + shown.length)} of {formatNumber(items.length)}
      </span>
      <IconButton label="Previous page" icon="previous" isOff={page === 1} onPress={() => turnTo(page - 1)} />
      <IconButton label="Next page" icon="next" isOff={page === last} onPress={() => turnTo(page + 1)} />
    </div>
  );
  return [shown, last === 1 ? null : pager];
}
