import type { Grants } from '../../core/network.ts';
import { MILLISECOND, SECOND, type Time } from '../../core/time.ts';
import { meanTraceRate } from '../../core/trace.ts';
import { formatRate, formatTime, readNumber } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import { FORMATS, type Table, type Warn } from './table.ts';
import { isTimeName } from './time-column.ts';

const AS_RATES = 'trace: { file: FILE, rate: kbps, step: 1s }';
/** A wait at the start that is this long, or that leaves so low a mean, is more likely a slip than an outage. */
const SUSPECT = { wait: 10 * SECOND, rate: 120_000 };

/** A Mahimahi trace: a column of times, at each of which 1,500 bytes may be sent. */
export function readGrants(table: Table, unit: Time, warn: Warn): Grants {
  const times: Time[] = [];
  let origin: number | undefined;
  let longestGap = 0;
  let last = 0;
  for (const { cells, place } of table.rows()) {
    const reading = /^\d+$/.test(cells[0]) ? { value: Number(cells[0]) } : readNumber(cells[0]);
    if ('problem' in reading || cells.length > 1) table.refuse(`this is not one time; ${FORMATS}`, place);
    // Times of the clock, which no run reaches, count from a millisecond before the first.
    origin ??= reading.value * unit > LIMITS.duration ? reading.value - MILLISECOND / unit : 0;
    const time = Math.round((reading.value - origin) * unit);
    if (!(time <= LIMITS.duration)) {
      table.refuse('this time is past the longest run, 7 days; count milliseconds from the start of the trace', place);
    }
    const previous = times.at(-1) ?? time;
    if (time < previous) {
      const reason = 'A lone column is read as the times of a Mahimahi trace, which never fall';
      table.refuse(`are these rates? If so, give their unit and how long each holds: ${AS_RATES}. ${reason}`, place);
    }
    longestGap = Math.max(longestGap, time - previous);
    times.push(time);
    last = place;
  }
  if (times.at(-1) === 0) table.refuse('the trace repeats from its last time, so that must be above 0', last);
  const grants = Float64Array.from(times);
  const [wait] = grants;
  const mean = meanTraceRate(grants);
  const [name] = table.header;
  const lone = `has the one column "${name}"`;
  if (isTimeName(name) && unit >= SECOND && mean <= 2 * SUSPECT.rate) {
    table.refuse(`${lone}, so it has times and no rates; add a column of rates, such as rate_kbps`);
  }
  if (origin !== 0)
    warn(`holds times of the clock, and is shifted to start with the run; for rates, write ${AS_RATES}`);
  else if (grants.length > 1 && wait > 2 * longestGap && (wait >= SUSPECT.wait || mean < SUSPECT.rate)) {
    const effect = `so the link sends nothing for the first ${formatTime(wait)} and ${formatRate(Number(mean.toPrecision(2)))} on average`;
    warn(`is read as Mahimahi times, ${effect}; count the times from 0, or if these are rates write ${AS_RATES}`);
  } else if (name !== undefined && (!isTimeName(name) || mean <= 2 * SUSPECT.rate)) {
    const effect = `each line grants 1,500 bytes, or ${formatRate(Number(mean.toPrecision(2)))} on average`;
    warn(`${lone}, and is read as a Mahimahi trace: ${effect}; remove the header if so, or else add a column of rates`);
  }
  return grants;
}
