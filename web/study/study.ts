// What the page of a sweep, a scoreboard, a comparison or a reproduction shows. It is plain data.
import type { Figure } from '../chart/figure.ts';

export interface Link {
  readonly text: string;
  /** A file beside the page, or `#` and the id of a section. */
  readonly href: string;
}

export type Text = string | readonly (string | Link)[];

export interface Cell {
  readonly text: string;
  /** In small type below. */
  readonly note?: string;
  readonly tone?: 'best' | 'strong' | 'good' | 'warn' | 'bad' | 'muted';
  readonly href?: string;
  /** The runs behind it, as an index into `samples`. */
  readonly sample?: number;
  /** What its column sorts by. */
  readonly value?: number;
}

export interface Table<Item = string | Cell> {
  readonly heading: readonly string[];
  /** How many columns, from the left, hold text; the rest hold numbers. */
  readonly textColumns: number;
  /** It holds sentences, so on a phone each row becomes a card. */
  readonly isProse?: boolean;
  /** It is read as a whole, so it is not split into pages. */
  readonly isWhole?: boolean;
  /** A row of one cell is a remark on the row above. */
  readonly rows: readonly (readonly Item[])[];
}

export interface Content {
  readonly notes?: readonly Text[];
  readonly table?: Table;
  readonly footnotes?: readonly Text[];
  readonly figures?: readonly Figure[];
}

export interface Section extends Content {
  readonly id: string;
  readonly title: string;
  /** Its name in the top bar, if it is to be there. */
  readonly shortTitle?: string;
  /** It is of less interest, and stays closed until it is asked for. */
  readonly isFolded?: boolean;
  /** More content, of which the reader sees one part at a time. */
  readonly menu?: { readonly label: string; readonly options: readonly (Content & { readonly name: string })[] };
}

/** One scenario of a sweep. Its runs have consecutive numbers and seeds. */
export interface Case {
  readonly title: string;
  /** The sweep's, from the page. */
  readonly folder: string;
  readonly firstRun: number;
  readonly firstSeed: number;
  /** Indexes into `networkRows`. */
  readonly network: readonly number[];
  /** Why a run has no results, by its place among these. */
  readonly missing?: Readonly<Record<number, string>>;
}

/** One figure in each of the runs behind a point. */
export interface Sample {
  /** An index into `measures`. */
  readonly measure: number;
  /** Where the cases' own titles do not say it all. */
  readonly title?: string;
  /** An index into `cases`, and the value in each of its runs. `missed` has the places of those that miss a demand. */
  readonly parts: readonly (readonly [index: number, values: readonly (number | null)[], missed?: readonly number[]])[];
}

export interface Runs {
  readonly samples: readonly Sample[];
  readonly measures: readonly { readonly label: string; readonly unit?: string }[];
  readonly cases: readonly Case[];
  /** A link, a cell, a session or an event: its name, and its settings in words. Most cases share most of them. */
  readonly networkRows: readonly (readonly [name: string, settings: string])[];
  /** As paths from the page. */
  readonly plugins: readonly string[];
  /** Only the first seeds of a very large sweep are listed. */
  readonly mostSeeds?: number;
}

export interface Study {
  readonly title: string;
  /** The page that this one is part of. */
  readonly parent?: Link;
  /** What was asked. */
  readonly question?: string;
  /** The answer, and then how sure it is. */
  readonly lede: readonly [answer: string, caveat?: string];
  /** What the reader must know before believing it. */
  readonly warnings?: readonly string[];
  readonly facts: readonly Text[];
  /** Beside the page. */
  readonly files: readonly string[];
  readonly sections: readonly Section[];
  readonly runs?: Runs;
}
