import type { TraceSettings } from './settings.ts';
import { columnName, type Table, type Warn } from './table.ts';
import { dateColumnFor, findTimeColumn, isDurationName, type TimeColumn } from './time-column.ts';
import { rateUnitIn, rateUnitSize, timeUnitIn, timeUnitSize, wordsOf } from './units.ts';

/** What a bare 1 stands for, in base units, if that is known. */
type WithUnit<Column> = Column & { readonly unit: number | undefined };

export interface Columns {
  readonly rate: WithUnit<{ readonly index: number }>;
  /** None if `step` stands in for it. */
  readonly time: WithUnit<TimeColumn> | undefined;
}

const RATE_NAME = /rate|bandwidth|throughput|goodput|capacity|speed|\b(bw|tput)\b/i;
/** A vehicle's speed and a loss rate, among others. */
const OTHER_RATE = /\b(moving|gps|vehicle|kmh|km\/h|kph|mph|m\/s|loss|error|frame)\b/i;

function isRateName(name: string): boolean {
  const words = wordsOf(name).join(' ');
  return RATE_NAME.test(words) && !OTHER_RATE.test(words);
}

export function holdsRates(name: string): boolean {
  return rateUnitIn(name) !== undefined || RATE_NAME.test(name);
}

/** The scenario's unit, or else the header's, or else the format's. */
export function unitOf(
  key: 'time' | 'rate',
  table: Table,
  index: number,
  settings: TraceSettings,
  warn: Warn,
): number | undefined {
  const name = table.header[index];
  const sizeOf = key === 'time' ? timeUnitSize : rateUnitSize;
  const stated = (key === 'time' ? timeUnitIn : rateUnitIn)(name ?? '');
  const given = settings[key];
  if (given === undefined) return stated ?? (table.units && sizeOf(table.units[key]));
  if (stated !== undefined && sizeOf(given) !== stated) {
    warn(`has the column "${name}", which is read in ${given}; remove ${key}: ${given} if the header is right`);
  }
  return sizeOf(given);
}

/** Tells the times and the rates by the settings, the header and the values. */
export function findColumns(table: Table, settings: TraceSettings, warn: Warn): Columns {
  const { header, width } = table;
  // A first row may end in blanks.
  const all = Array.from({ length: Math.max(width, header.length) }, (_, index) => index);
  const listed = (indexes: readonly number[]): string =>
    indexes
      .slice(0, 24)
      .map((index) => columnName(table, index))
      .join(', ');
  const lookUp = (column: string | number | undefined): number | undefined => {
    if (column === undefined) return undefined;
    const wanted = String(column).toLowerCase();
    const names = header.map((name) => name.toLowerCase());
    // In JSON, a name may come with or without the keys above it.
    const found =
      all.find((index) => names[index] === wanted) ??
      all[Number(column) - 1] ??
      all.find((index) => names[index]?.endsWith(`.${wanted}`) || wanted.endsWith(`.${names[index]}`));
    return found ?? table.refuse(`has no column "${column}"; use one of ${listed(all)}`);
  };

  const [chosen, chosenTime] = [lookUp(settings.column), lookUp(settings.timeColumn)];
  if (chosen !== undefined && chosen === chosenTime) {
    table.refuse(`column and timeColumn both name ${listed([chosen])}; name one for the rates and one for the times`);
  }
  const free = all.filter((index) => index !== chosenTime);
  const withUnit = free.filter((index) => rateUnitIn(header[index] ?? '') !== undefined);
  const rates = withUnit.length > 0 ? withUnit : free.filter((index) => isRateName(header[index] ?? ''));

  let time: TimeColumn | undefined;
  if (settings.step !== undefined) {
    for (const key of ['time', 'timeColumn'] as const) {
      if (settings[key] !== undefined) warn(`is read by step, so ${key} has no effect; remove one of them`);
    }
  } else if (chosenTime !== undefined) {
    const dateIndex = dateColumnFor(table, chosenTime);
    time = { index: chosenTime, dateIndex, isDuration: isDurationName(header[chosenTime]), isByPlace: false };
  } else {
    const others = all.filter((index) => all.length > 1 && index !== chosen && !rates.includes(index));
    time = findTimeColumn(table, others, settings, warn);
  }

  const rest = all.filter((index) => index !== time?.index && index !== time?.dateIndex && header[index] !== '');
  const candidates = rates.length > 0 ? rates : rest;
  if (chosen === undefined && candidates.length === 0) table.refuse('has times and no rates; add a column of rates');
  if (chosen === undefined && candidates.length > 1) {
    table.refuse(
      `which of the columns ${listed(candidates)} has the rates? Name it: trace: { file: FILE, column: NAME }`,
    );
  }
  const rate = chosen ?? candidates[0];

  const unused = rest.filter((index) => index !== rate && header[index]);
  if (chosen === undefined && unused.length > 0) {
    warn(
      `gives only the rate, and ${listed(unused)} is left out; set the rest on the link, and add column: ${rate + 1} to the trace`,
    );
  }
  return {
    rate: { index: rate, unit: unitOf('rate', table, rate, settings, warn) },
    time: time && { ...time, unit: unitOf('time', table, time.index, settings, warn) },
  };
}
