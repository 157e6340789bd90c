import { type Reading, readRate, readTime } from '../../core/units.ts';
import type { TraceSettings } from '../link-schema.ts';
import type { Table } from './table.ts';

export interface Column {
  readonly index: number;
  /** What the number 1 stands for, in base units, if that is known. */
  readonly unit: number | undefined;
}

export interface Columns {
  readonly rate: Column;
  /** None if `step` stands in for it. */
  readonly time: Column | undefined;
  /** Whether `time` says how long a rate holds, and not when it starts. */
  readonly isDuration: boolean;
}

const RATE_NAME = /rate|bandwidth|throughput|goodput|capacity|speed|\b(bw|tput)\b/i;
const TIME_NAME = /time|stamp|elapsed|start|offset|date|\b(t|ts|at)\b/i;
const DURATION_NAME = /duration|length|\b(dur|dt)\b/i;
const DELAY_NAME = /delay|latency|jitter|\b(rtt|ping|owd)\b/i;

/** A unit is the quantity that 1 stands for, so `100ms` is one as well as `ms`. */
export function unitSize(unit: string, read: (text: string) => Reading): number | undefined {
  const reading = read(/^[\d.]/.test(unit) ? unit : `1${unit}`);
  return 'value' in reading && reading.value > 0 ? reading.value : undefined;
}

/** `rate_kbps`, `rate (kb/s)` and `rateKbps` all give two words. */
function wordsOf(name: string): string[] {
  return name.replace(/(?<=[a-z]{3})(?=[A-Z])/g, ' ').match(/[\p{L}/]+/gu) ?? [];
}

export function holdsRates(name: string): boolean {
  return rateUnitIn(name) !== undefined || RATE_NAME.test(name);
}

function rateUnitIn(name: string): number | undefined {
  // Where all is in capitals, a capital B says nothing.
  for (const word of wordsOf(name === name.toUpperCase() ? name.replace(/BPS/, 'bps') : name)) {
    const isBytes = /^[kmg]?bytes?(\/s|ps)/i.test(word) || (/^[kmg]?bytes$/i.test(word) && /per.?s/i.test(name));
    const size =
      /b/i.test(word) && word.length > 1
        ? unitSize(isBytes ? word.replace(/bytes?/i, 'bit') : word, readRate)
        : undefined;
    if (size !== undefined) return isBytes ? 8 * size : size;
  }
  return undefined;
}

function timeUnitIn(name: string): number | undefined {
  // As in `t/s`, a slash may come before the unit.
  const words = wordsOf(name.replaceAll('/', ' ')).filter((word) => !/^[dh]$/i.test(word));
  return words.map((word) => unitSize(word, readTime)).findLast((size) => size !== undefined);
}

/** The scenario's unit, or else the header's. */
export function unitOf(
  key: 'time' | 'rate',
  name: string | undefined,
  settings: TraceSettings,
  warn: (message: string) => void,
): number | undefined {
  const stated = (key === 'time' ? timeUnitIn : rateUnitIn)(name ?? '');
  const given = settings[key];
  const size = given === undefined ? stated : unitSize(given, key === 'time' ? readTime : readRate);
  if (stated !== undefined && size !== stated) {
    warn(`has the column "${name}", which is read in ${given}; remove ${key}: ${given} if the header is right`);
  }
  return size;
}

/** Tells the times and the rates by the header, or else by their order. */
export function findColumns(table: Table, settings: TraceSettings, warn: (message: string) => void): Columns {
  const { header, width } = table;
  const all = Array.from({ length: width }, (_, index) => index);
  const words = all.map((index) => wordsOf(header[index] ?? '').join(' '));
  const listed = (indexes: readonly number[]): string =>
    indexes
      .slice(0, 12)
      .map((index) => (header[index] ? `"${header[index]}"` : index + 1))
      .join(', ');

  const withUnit = all.filter((index) => rateUnitIn(header[index] ?? '') !== undefined);
  const rates = withUnit.length > 0 ? withUnit : all.filter((index) => RATE_NAME.test(words[index]));
  const { column } = settings;
  const chosen =
    column === undefined
      ? undefined
      : (all.find((index) => header[index]?.toLowerCase() === String(column).toLowerCase()) ?? all[Number(column) - 1]);
  if (column !== undefined && chosen === undefined)
    table.refuse(`has no column "${column}"; use one of ${listed(all)}`);

  const others = all.filter((index) => index !== chosen && !rates.includes(index) && !DELAY_NAME.test(words[index]));
  const named =
    others.find((index) => TIME_NAME.test(words[index])) ??
    others.find((index) => DURATION_NAME.test(words[index]) || timeUnitIn(words[index]) !== undefined);
  const time =
    settings.step === undefined && width > 1 ? (named ?? others.find((index) => header[index] !== '')) : undefined;
  if (time === undefined && settings.step === undefined) {
    table.refuse('has rates and no times; say how long each holds: trace: { file: FILE, rate: kbps, step: 1s }');
  }
  const candidates = rates.length > 0 ? rates : all.filter((index) => index !== time && header[index] !== '');
  if (chosen === undefined && candidates.length !== 1) {
    table.refuse(
      `which of the columns ${listed(candidates)} has the rates? Name it: trace: { file: FILE, column: NAME }`,
    );
  }
  const rate = chosen ?? candidates[0];

  const unused = all.filter((index) => index !== rate && index !== time && header[index]);
  if (column === undefined && unused.length > 0) {
    warn(
      `gives only the rate, and ${listed(unused)} is left out; set the rest on the link, and add column: ${rate + 1} to the trace`,
    );
  }
  if (time === undefined && settings.time !== undefined)
    warn('is read by step, so time has no effect; remove one of them');
  return {
    rate: { index: rate, unit: unitOf('rate', header[rate], settings, warn) },
    time: time === undefined ? undefined : { index: time, unit: unitOf('time', header[time], settings, warn) },
    isDuration: time === undefined || DURATION_NAME.test(words[time]),
  };
}
