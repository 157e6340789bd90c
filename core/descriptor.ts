// One descriptor for each figure. The summary, `expect`, sweeps, `compare`, the pages and the manual all read it.

/** Seconds, bits a second, a share from 0 to 1, decibels, or a plain number. */
export type Unit = 's' | 'bps' | 'fraction' | 'dB' | '';

export const FIGURE_KINDS = ['count', 'total time', 'time', 'rate', 'fraction', 'number'] as const;
export type FigureKind = (typeof FIGURE_KINDS)[number];

/**
 * How the visits of a receiver, and the flows of a session, make one figure. A `mean` weighs each by its time, and
 * `pooled` by its samples. With `last` only the latest visit counts; flows then add up a count, and average the rest.
 */
export const COMBINATIONS = ['sum', 'max', 'mean', 'pooled', 'last'] as const;
export type Combination = (typeof COMBINATIONS)[number];

export const DIRECTIONS = ['higher', 'lower'] as const;
/** In the tables of a run and of a study; or only in those of sweeps and comparisons, which have more room. */
export const PLACES = ['everywhere', 'studies'] as const;

/** What a protocol says of one of its figures. */
export interface FigureSpec {
  readonly kind: FigureKind;
  /** By default its name, in words. */
  readonly label?: string;
  /** For a narrow column, if the label is too long. */
  readonly heading?: string;
  /** Only of a figure that tells of quality. */
  readonly better?: (typeof DIRECTIONS)[number];
  /** By default a `count` and a `total time` are summed, and the rest are means. */
  readonly combine?: Combination;
  readonly shown?: (typeof PLACES)[number];
  /** A sentence or two for the reference. */
  readonly meaning?: string;
}

export type FigureSpecs = Readonly<Record<string, FigureKind | FigureSpec>>;
export type FigureKinds = { readonly [Side in 'receiver' | 'session']?: FigureSpecs };

export interface Descriptor extends FigureSpec {
  /** Its path in a row of the summary, such as `delay.p95`. */
  readonly name: string;
  readonly label: string;
  readonly unit: Unit;
  readonly combine: Combination;
}

/** A figure before it is finished, so that it can still be combined with others without averaging averages. */
export type Samples = {
  /** Their mean is `total / count`. The count may be a weight, such as a time. */
  readonly total: number;
  readonly count: number;
  /** For a figure that is combined by `max`. */
  readonly max?: number;
  /** What had not ended, such as a transfer under way, as far as it had got. */
  readonly open?: readonly { readonly total: number; readonly count: number }[];
};

const UNITS: Readonly<Record<FigureKind, Unit>> = {
  count: '',
  'total time': 's',
  time: 's',
  rate: 'bps',
  fraction: 'fraction',
  number: '',
};

export const addsUp = (kind: FigureKind): boolean => kind === 'count' || kind === 'total time';

function inWords(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll('.', ': ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Fills in the defaults. Only built-in figures have a `unit` that no kind stands for. */
export function describeFigures(
  specs: Readonly<Record<string, FigureKind | (FigureSpec & { readonly unit?: Unit })>> = {},
): Descriptor[] {
  return Object.entries(specs).map(([name, spec]) => {
    const { kind, ...given } = typeof spec === 'string' ? { kind: spec } : spec;
    const combine = addsUp(kind) ? 'sum' : 'mean';
    const stated = Object.entries(given).filter(([, value]) => value !== undefined);
    return { name, kind, label: inWords(name), unit: UNITS[kind], combine, ...Object.fromEntries(stated) };
  });
}

/** The same descriptors, for figures that lie under a key such as `figures`. */
export function under(key: string, descriptors: readonly Descriptor[] = []): Descriptor[] {
  return descriptors.map((descriptor) => ({ ...descriptor, name: `${key}.${descriptor.name}` }));
}

/** Reads a figure from rows of the summary: null if it does not exist, and undefined if it does not apply. */
export function readerOf(name: string): (row: object) => number | null | undefined {
  const keys = name.split('.');
  return (row) => {
    let found: unknown = row;
    for (const key of keys) found = found && (found as Record<string, unknown>)[key];
    return typeof found === 'number' || found === undefined ? found : null;
  };
}
