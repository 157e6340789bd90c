import { SECOND, type Time } from '../../core/time.ts';
import { formatRate, formatTime, withCommas } from '../../core/units.ts';
import { columnName, type Table, type Warn } from './table.ts';
import { NO_TIMES, type TimeColumn } from './time-column.ts';

/** The rows of a table that have a rate. */
export interface Samples {
  readonly starts: Time[];
  readonly rates: number[];
  readonly places: number[];
}

/** A row that holds for this long, and for this many usual rows, is more likely a pause in the log than a steady rate. */
const PAUSE = { time: 30 * SECOND, rows: 20 };

/** In a log of this many rows, a rate this many times what 99% of them stay under is more likely a glitch than a burst. */
const SPIKE = { rows: 100, times: 50 };

const roundRate = (rate: number): string => formatRate(Number(rate.toPrecision(3)));

function roughly(time: Time): string {
  const units = [
    [86_400 * SECOND, 'days'],
    [3600 * SECOND, 'hours'],
    [60 * SECOND, 'minutes'],
  ] as const;
  const [size, name] = units.find(([unit]) => time >= 2 * unit) ?? [];
  return size ? `${Math.round(time / size)} ${name}` : formatTime(Number(time.toPrecision(2)));
}

export function reviewRates({ rates, places }: Samples, warn: Warn): void {
  if (rates.length < SPIKE.rows) return;
  const sorted = Float64Array.from(rates).sort();
  const [usual, highest] = [sorted[Math.floor(0.99 * (sorted.length - 1))], sorted[sorted.length - 1]];
  const sum = sorted.reduce((total, rate) => total + rate, 0);
  if (usual === 0 || highest <= SPIKE.times * usual || 10 * highest < sum) return;
  const spike = `${roundRate(highest)} at row ${places[rates.indexOf(highest)]}`;
  warn(
    `has ${spike}, though 99% of its rows have ${roundRate(usual)} at most, and that raises its mean; check that row`,
  );
}

/** Speaks up where the rows' times give a rate much more or much less weight than whoever logged it meant. */
export function reviewTimes(samples: Samples, table: Table, time: TimeColumn, warn: Warn): void {
  const { starts, rates, places } = samples;
  const holds = Float64Array.from(starts.slice(1), (start, row) => start - starts[row]);
  // The corner of a plotted staircase repeats the rate before it.
  const isCorner = (row: number): boolean => row === 0 || (holds[row - 1] > 0 && rates[row] === rates[row - 1]);
  const lost = places.filter((_, row) => holds[row] === 0 && !isCorner(row));
  if (time.isByPlace && 4 * lost.length >= places.length) {
    const reason = `the values of column ${columnName(table, time.index)} repeat`;
    table.refuse(`has rates and no times, for ${reason}; ${NO_TIMES}`, lost[0]);
  }
  if (lost.length > 0) {
    const rows = `${withCommas(lost.length)} of its ${withCommas(places.length)} rows`;
    warn(
      `has ${rows} left out, the first at row ${lost[0]}, since the next has the same time; to play every row, add step`,
    );
  }

  const sorted = holds.filter((hold) => hold > 0).sort();
  const [usual, longest] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length - 1]];
  const pauses = sorted.filter((hold) => hold >= PAUSE.time && hold > PAUSE.rows * usual).length;
  if (pauses === 0) return;
  const row = holds.indexOf(longest);
  const gaps = pauses > 1 ? `${withCommas(pauses)} gaps in its times` : 'a gap in its times';
  const effect = `row ${places[row]} holds ${roundRate(rates[row])} for ${roughly(longest)}`;
  warn(`has ${gaps}: ${effect}; to play the rows one after another, add step: ${roughly(usual).replace(' ', '')}`);
}
