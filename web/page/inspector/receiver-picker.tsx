import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatNumber } from '../format.ts';
import type { Receiver } from '../model/run.ts';
import { useView } from '../view.ts';

/** A menu of thousands would be slow to open and useless to scroll, so a search narrows it. */
const MOST_OPTIONS = 200;
const SEARCH_FROM = 30;

/** `picked` is among them whatever was searched for. */
function Options({ found, picked }: { found: readonly Receiver[]; picked: Receiver | undefined }): VNode {
  const { run } = useView();
  const listed = new Set([
    ...found.filter(({ detailed }) => detailed).slice(0, MOST_OPTIONS),
    ...found.slice(0, MOST_OPTIONS),
  ]);
  const unlisted = found.length - listed.size;
  if (picked) listed.add(picked);
  const [detailed, brief] = [true, false].map((isDetailed) =>
    [...listed]
      .filter((one) => one.detailed === isDetailed)
      .map((one) => (
        <option key={one.index} value={one.index}>
          {run.describe(one)}
        </option>
      )),
  );
  return (
    <>
      {detailed.length > 0 && <optgroup label="Recorded in detail">{detailed}</optgroup>}
      {brief.length > 0 && <optgroup label="Changes of state only">{brief}</optgroup>}
      {unlisted > 0 && <option disabled>{formatNumber(unlisted)} more: search by name</option>}
    </>
  );
}

/** Picks the receiver, and a second one to draw beside it. */
export function ReceiverPicker({ receiver }: { receiver: Receiver }): VNode {
  const { run, other, pickReceiver, pickOther } = useView();
  const [query, setQuery] = useState('');
  const matching = (text: string): Receiver[] => {
    const all = run.receivers.filter((one) => run.describe(one).toLowerCase().includes(text.trim().toLowerCase()));
    return all.some(({ neverCame }) => !neverCame) ? all.filter(({ neverCame }) => !neverCame) : all;
  };
  const found = useMemo(() => matching(query), [run, query]);
  const search = (text: string): void => {
    setQuery(text);
    const matches = text.trim() === '' ? [] : matching(text);
    const named = matches.find(({ name }) => name === text.trim());
    const best = named ? run.longestAt(named.node) : matches[0];
    // Each letter passes over a receiver, and Back should not.
    if (best) pickReceiver(best.index, 'follow');
  };
  return (
    <>
      {run.receivers.length >= SEARCH_FROM && (
        <>
          <span class="warn" aria-live="polite">
            {found.length === 0 && 'No receiver matches.'}
          </span>
          <input
            type="search"
            aria-label="Find a receiver"
            placeholder="Find a receiver"
            onInput={({ currentTarget }) => search(currentTarget.value)}
          />
        </>
      )}
      <select
        aria-label="Receiver"
        value={receiver.index}
        onChange={({ currentTarget }) => pickReceiver(Number(currentTarget.value))}
      >
        <Options found={found} picked={receiver} />
      </select>
      {run.receivers.length > 1 && (
        <select
          aria-label="Compare with"
          value={other?.index ?? ''}
          onChange={({ currentTarget: { value } }) => pickOther(value === '' ? undefined : Number(value))}
        >
          <option value="">{other ? 'No comparison' : 'Compare with…'}</option>
          <Options found={(found.length > 1 ? found : run.audience).filter((one) => one !== receiver)} picked={other} />
        </select>
      )}
    </>
  );
}
