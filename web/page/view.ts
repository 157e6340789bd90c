import { createContext } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import { type Change, setInAddress, useAddress } from './address.ts';
import { linksByTrouble, troubleOnPath } from './links/link-order.ts';
import type { Receiver, Run } from './model/run.ts';

/** The run, and what the reader has picked in it. */
export interface View {
  readonly run: Run;
  /** Undefined only in a run without receivers. */
  readonly receiver: Receiver | undefined;
  /** One that is drawn beside it. */
  readonly other: Receiver | undefined;
  readonly link: number;
  /** Of no meaning in a run without cells. */
  readonly cell: number;
  /** Whether the run is still going, so that a picked host can yet be recorded in detail. */
  readonly isLive: boolean;
  /** Whether the page came from the live server, rather than from a results folder. */
  readonly isServed: boolean;
  pickReceiver(index: number, change?: Change): void;
  pickOther(index: number | undefined): void;
  pickLink(link: number): void;
  pickCell(cell: number): void;
}

export const ViewContext = createContext<View | undefined>(undefined);

export function useView(): View {
  return useContext(ViewContext) as View;
}

/** The receiver with most to show. */
function firstChoice({ audience, data, busiestOfPrograms }: Run): number {
  if (busiestOfPrograms) return busiestOfPrograms.index;
  if (data.pictures.length > 0) return data.pictures[0].receiver;
  const detailed = audience.filter((receiver) => receiver.detailed);
  return (
    (detailed.find(({ session }) => data.sessions[session].machines.receiver) ?? detailed[0] ?? audience[0])?.index ?? 0
  );
}

/** The picks are in the address, by name, so that a link still means the same after the scenario has changed. */
export function usePicks(run: Run, isLive: boolean, isServed: boolean): View {
  const [[receiverName], [otherName], [linkName], [cellName]] = [
    useAddress('receiver'),
    useAddress('with'),
    useAddress('link'),
    useAddress('cell'),
  ];
  const first = useMemo(() => firstChoice(run), []);
  return useMemo((): View => {
    const { links, cells = [] } = run.data.summary;
    const named = (name: string | undefined): Receiver | undefined =>
      name === undefined ? undefined : run.receivers.find((one) => run.describe(one) === name);
    const receiver = named(receiverName) ?? run.receivers.at(first);
    const other = named(otherName);
    const link = linkName === undefined ? -1 : links.findIndex((_, id) => run.linkName(id) === linkName);
    return {
      run,
      receiver,
      other: other === receiver ? undefined : other,
      link: link >= 0 ? link : ((receiver && troubleOnPath(run, receiver)) ?? linksByTrouble(run)[0] ?? 0),
      cell: Math.max(
        0,
        cells.findIndex(({ name }) => name === cellName),
      ),
      isLive,
      isServed,
      pickReceiver(index, change = 'step') {
        const wanted = run.receivers[index];
        const picked = wanted.neverCame && !isLive ? run.longestAt(wanted.node) : wanted;
        setInAddress('receiver', run.describe(picked), change);
        // These follow the receiver until the reader picks them again.
        for (const key of ['side', 'session', 'link']) setInAddress(key, undefined, change);
      },
      pickOther: (index) =>
        setInAddress('with', index === undefined ? undefined : run.describe(run.receivers[index]), 'step'),
      pickLink: (id) => setInAddress('link', run.linkName(id), 'step'),
      pickCell: (id) => setInAddress('cell', cells[id].name, 'step'),
    };
  }, [run, receiverName, otherName, linkName, cellName, isLive]);
}
