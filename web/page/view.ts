import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Receiver, Run } from './model/run.ts';

/** The run, and what the reader has picked in it. */
interface View {
  readonly run: Run;
  /** Undefined only in a run without receivers. */
  readonly receiver: Receiver | undefined;
  readonly link: number;
  /** Of no meaning in a run without cells. */
  readonly cell: number;
  /** Whether the run is still going, so that a picked host can yet be recorded in detail. */
  readonly isLive: boolean;
  /** Whether the page came from the live server, rather than from a results folder. */
  readonly isServed: boolean;
  pickReceiver(index: number): void;
  pickLink(link: number): void;
  pickCell(cell: number): void;
}

export const ViewContext = createContext<View | undefined>(undefined);

export function useView(): View {
  return useContext(ViewContext) as View;
}
