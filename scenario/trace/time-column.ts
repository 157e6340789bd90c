// Which column holds the times. A name or the values must speak for it, and neither against it.
import { timeReader } from './cells.ts';
import { isClockTime, isDateAlone, isTimeOfDay } from './clock-times.ts';
import type { TraceSettings } from './settings.ts';
import { columnName, firstRows, type Row, type Table, type Warn } from './table.ts';
import { timeUnitIn, timeUnitSize, wordsOf } from './units.ts';

export interface TimeColumn {
  readonly index: number;
  /** Where the dates are, if the column has times of day. */
  readonly dateIndex?: number;
  /** Whether it says how long a rate holds, and not when it starts. */
  readonly isDuration: boolean;
  /** Whether nothing but its place and its rising values speak for it. */
  readonly isByPlace: boolean;
}

const TIME_NAME = /time(?!out|zone)|stamp|elapsed|\bdate|\b(t|ts|at|epoch|clock|zeit|tijd|temps|tempo|tiempo)\b/i;
/** These name a time unless another word says otherwise, as in `start_lat` and `queue_length`. */
const START_NAME = /start|offset/i;
const END_NAME = /\b(end|stop|finish)\b/i;
const LENGTH_NAME = /length/i;
const DURATION_NAME = /duration|\b(dur|dt)\b/i;
const DELAY_NAME = /delay|latency|jitter|\b(rtt|ping|owd)\b/i;
const OTHER_NAME = new RegExp(
  'latitude|longitude|altitude|distance|signal|timeout|' +
    String.raw`\b(run|lap|trial|trip|test|session|user|id|cell|cellid|tower|pci|port|channel|band|freq|frequency|lat|lon|lng|` +
    String.raw`km|m|position|rsrp|rsrq|rssi|snr|sinr|cqi|dbm|db|loss|packet|packets|bytes|size|queue|buffer|power|battery)\b`,
  'i',
);
/** Rows from which a column's kind is told. */
const SAMPLE = 1000;

export const NO_TIMES = 'say how long each row holds with step: 1s, or name the column of times with timeColumn';

const wordsIn = (name = ''): string => wordsOf(name).join(' ');

export function isDurationName(name: string | undefined): boolean {
  const words = wordsIn(name);
  return DURATION_NAME.test(words) || (LENGTH_NAME.test(words) && !OTHER_NAME.test(words));
}

/** A bare unit, as in `s` or `(ms)`, names a time too. */
export function isTimeName(name: string | undefined): boolean {
  const words = wordsIn(name);
  if (DELAY_NAME.test(words)) return false;
  if (TIME_NAME.test(words) || (START_NAME.test(words) && !OTHER_NAME.test(words))) return true;
  return words.length > 0 && wordsOf(words).every((word) => timeUnitSize(word) !== undefined);
}

/** The column that has the dates for a column of times of day. */
export function dateColumnFor(table: Table, index: number): number | undefined {
  const [{ cells }] = firstRows(table, 1);
  const found = isTimeOfDay(cells[index] ?? '') ? cells.findIndex(isDateAlone) : -1;
  return found < 0 ? undefined : found;
}

/** From each row to the next, or undefined unless most cells read as times. */
function stepsIn(table: Table, rows: readonly Row[], index: number): number[] | undefined {
  const read = timeReader(table, index, dateColumnFor(table, index));
  const times = rows.map(read).flatMap((time) => ('problem' in time ? [] : time.count * (time.unit ?? 1)));
  return 2 * times.length > rows.length ? times.slice(1).map((time, row) => time - times[row]) : undefined;
}

/** A staircase gives each time twice, and a few rows out of order get a message of their own. */
function rises(steps: readonly number[] | undefined): boolean {
  if (steps === undefined) return false;
  const [up, down] = [steps.filter((step) => step > 0).length, steps.filter((step) => step < 0).length];
  return 2 * up + 1 >= steps.length && 10 * down <= steps.length;
}

/** `others` are the columns that hold no rates. */
export function findTimeColumn(
  table: Table,
  others: readonly number[],
  settings: TraceSettings,
  warn: Warn,
): TimeColumn {
  const { header } = table;
  const rows = firstRows(table, SAMPLE);
  const steps = (index: number): number[] | undefined => stepsIn(table, rows, index);
  const column = (index: number, isByPlace = false): TimeColumn => ({
    index,
    dateIndex: dateColumnFor(table, index),
    isDuration: isDurationName(header[index]),
    isByPlace,
  });
  const candidates = others.filter((index) => !DELAY_NAME.test(wordsIn(header[index])));
  // A rate holds from its row's start, so the time of its end is the last choice.
  const isEnd = (index: number): number => Number(END_NAME.test(wordsIn(header[index])));
  const named = candidates.filter((index) => isTimeName(header[index])).sort((a, b) => isEnd(a) - isEnd(b));
  const hasUnitInCells = (index: number): boolean => {
    const cell = rows.at(-1)?.cells[index] ?? '';
    return isClockTime(cell) || (/^[\d.].*\p{L}$/u.test(cell) && timeUnitSize(cell) !== undefined);
  };
  const evident =
    named.find((index) => isDurationName(header[index]) || rises(steps(index))) ??
    candidates.find((index) => isDurationName(header[index])) ??
    candidates.find((index) => hasUnitInCells(index) && rises(steps(index))) ??
    // What is wrong with its values is then said row by row.
    named.find((index) => steps(index) !== undefined) ??
    named[0];
  if (evident !== undefined) return column(evident);

  const index =
    candidates.find((one) => timeUnitIn(header[one] ?? '') !== undefined && !OTHER_NAME.test(wordsIn(header[one]))) ??
    candidates.find((one) => header[one] !== '');
  const refuse = (reason = ''): never =>
    table.refuse(
      `has rates and no times${reason}; say how long each holds: trace: { file: FILE, rate: kbps, step: 1s }` +
        (index === undefined ? '' : ', or name the column of times with timeColumn'),
    );
  if (index === undefined) return refuse();
  const name = header[index];
  const which = `column ${columnName(table, index)}`;
  const own = steps(index);
  if (own === undefined || OTHER_NAME.test(wordsIn(name))) return refuse(`, for ${which} holds something else`);
  if (name === undefined) {
    // Without a header the first column is the time by custom, but it may only number the rows.
    const rival = candidates.find((one) => one !== index && steps(one)?.every((step) => step > 0));
    if (rival !== undefined && own.length > 1 && own.every((step) => step === 1)) {
      warn(
        `has its times taken from ${which}, and column ${rival + 1} rises too; add timeColumn to say which is right`,
      );
    }
    return column(index, true);
  }
  if (!rises(own)) return refuse(`, for the values of ${which} do not rise from row to row`);
  if ((settings.time ?? timeUnitIn(name)) === undefined) return refuse();
  warn(
    `has its times taken from ${which}, whose name does not say so; add timeColumn: ${index + 1} if that is right, or else step`,
  );
  return column(index, true);
}
