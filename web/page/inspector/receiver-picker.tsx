import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatNumber } from '../format.ts';
import type { Receiver } from '../model/run.ts';
import { useView } from '../view.ts';

/** A menu of thousands would be slow to open and useless to scroll, so a search narrows it. */
const MOST_OPTIONS = 200;
const SEARCH_FROM = 30;

export function ReceiverPicker({ receiver }: { receiver: Receiver }): VNode {
  const { run, pickReceiver } = useView();
  const [query, setQuery] = useState('');
  const matching = (text: string): Receiver[] =>
    run.receivers.filter((one) => run.describe(one).toLowerCase().includes(text.trim().toLowerCase()));
  const found = useMemo(() => matching(query), [run, query]);
  const listed = new Set([
    ...found.filter(({ detailed }) => detailed).slice(0, MOST_OPTIONS),
    ...found.slice(0, MOST_OPTIONS),
  ]);
  const unlisted = found.length - listed.size;
  const options = (detailed: boolean): VNode[] =>
    [...listed.add(receiver)]
      .filter((one) => one.detailed === detailed)
      .map((one) => (
        <option key={one.index} value={one.index}>
          {run.describe(one)}
        </option>
      ));
  const search = (text: string): void => {
    setQuery(text);
    const matches = text.trim() === '' ? [] : matching(text);
    const best = matches.find(({ name }) => name === text.trim()) ?? matches[0];
    if (best) pickReceiver(best.index);
  };
  const [detailed, brief] = [options(true), options(false)];
  return (
    <>
      {run.receivers.length >= SEARCH_FROM && (
        <input
          type="search"
          aria-label="Find a receiver"
          placeholder="Find a receiver"
          onInput={({ currentTarget }) => search(currentTarget.value)}
        />
      )}
      <select
        aria-label="Receiver"
        value={receiver.index}
        onChange={({ currentTarget }) => pickReceiver(Number(currentTarget.value))}
      >
        {detailed.length > 0 && <optgroup label="Recorded in detail">{detailed}</optgroup>}
        {brief.length > 0 && <optgroup label="Changes of state only">{brief}</optgroup>}
        {unlisted > 0 && <option disabled>{formatNumber(unlisted)} more: search by name</option>}
      </select>
    </>
  );
}
