import type { RateSteps } from '../../core/network.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { formatRate, withCommas } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import { isBlank, type Measure, readRateCell, timeReader } from './cells.ts';
import { findColumns } from './columns.ts';
import { reviewRates, reviewTimes, type Samples } from './review-rows.ts';
import type { TraceSettings } from './settings.ts';
import type { Row, Table, Warn } from './table.ts';
import { NO_TIMES } from './time-column.ts';

/** A double holds this many nanoseconds exactly. */
const LONGEST = 100 * 24 * 3600 * SECOND;
/** A log that counts from 1970 starts before this, in the year 2286. */
const LATEST_START = 1e10 * SECOND;
const NO_RATE = 'the rate is missing; fill it in, or remove the row';

type Quantity = readonly [count: number, unit: number];

/** A table of times and rates. It starts at its first row's time, whatever that is. */
export function readSteps(table: Table, settings: TraceSettings, warn: Warn): RateSteps {
  const { rate, time } = findColumns(table, settings, warn);
  const readTime = time && timeReader(table, time.index, time.dateIndex);
  const isDuration = time?.isDuration ?? true;
  const samples: Samples = { starts: [], rates: [], places: [] };
  const blanks: number[] = [];
  let first: Quantity | undefined;
  let end = 0;
  for (const row of table.rows()) {
    const { cells, place } = row;
    if (cells.length > Math.max(table.width, table.header.length)) {
      table.refuse(
        `this row has ${cells.length} columns, and the first has ${table.width}; write decimals with a point`,
        place,
      );
    }
    if (isBlank(cells[rate.index])) {
      // A log has holes, but a list of durations is written on purpose.
      if (time?.isDuration) table.refuse(NO_RATE, place);
      blanks.push(place);
      continue;
    }
    const [count, unit] = readTime ? withUnit(readTime(row), table, row, time, 'time') : [1, settings.step as Time];
    first ??= [count, unit];
    const sinceFirst = unit === first[1] ? (count - first[0]) * unit : count * unit - first[0] * first[1];
    const start = isDuration ? end : Math.round(sinceFirst);
    const previous = samples.starts.at(-1) ?? start - SECOND;
    if (start < previous) {
      const advice = 'sort the rows, or head the column "duration" if it says how long each rate holds';
      table.refuse(
        `this time is earlier than the one before it; ${advice}. If times start anew, or these are none, ${NO_TIMES}`,
        place,
      );
    }
    end = start + (isDuration ? Math.round(count * unit) : start - previous);
    if (end > LONGEST) {
      const advice = 'check the unit of its times, or if the log has long gaps, play row after row with step: 1s';
      table.refuse(`this is over 100 days into the trace; ${advice}`, place);
    }

    const [amount, size] = withUnit(readRateCell(cells[rate.index], table), table, row, rate, 'rate');
    if (amount * size > LIMITS.bandwidth) {
      table.refuse(`this rate is past the limit of ${formatRate(LIMITS.bandwidth)}; check its unit`, place);
    }
    samples.starts.push(start);
    samples.rates.push(amount * size);
    samples.places.push(place);
  }
  if (samples.rates.length === 0) table.refuse(NO_RATE, blanks[0]);
  if (blanks.length > 0) {
    const rows = `${withCommas(blanks.length)} of its ${withCommas(blanks.length + samples.rates.length)} rows`;
    const effect = time ? 'so the rate before holds on' : 'so those are left out';
    warn(`has no rate in ${rows}, the first at row ${blanks[0]}, ${effect}; write 0 where nothing got through`);
  }
  if (first && !isDuration && first[0] * first[1] > LATEST_START) {
    warn(`has times that start at ${first[0]}, which in their unit is centuries from now; check it, such as time: ms`);
  }
  if (time && !isDuration) reviewTimes(samples, table, time, warn);
  reviewRates(samples, warn);
  return stepsOf([...samples.starts.slice(1), end], samples.rates, table);
}

/** Rows that hold for no time, as the corners of a plotted staircase do, are left out. */
function stepsOf(allEnds: readonly Time[], allRates: readonly number[], table: Table): RateSteps {
  const holds = (_: number, index: number): boolean => allEnds[index] > (allEnds[index - 1] ?? 0);
  const ends = Float64Array.from(allEnds.filter(holds));
  const rates = Float64Array.from(allRates.filter(holds));
  if (ends.length === 0) table.refuse(`no time passes in it; give its rows different times, or ${NO_TIMES}`);
  let bits = 0;
  const totals = ends.map((end, index) => (bits += ((end - (ends[index - 1] ?? 0)) * rates[index]) / SECOND));
  if (bits < 1e-9) table.refuse('every rate is 0; for a link that carries nothing, write up: false');
  return { ends, rates, totals, until: Infinity };
}

function withUnit(
  measure: Measure,
  table: Table,
  { place }: Row,
  column: { index: number; unit: number | undefined },
  kind: 'time' | 'rate',
): Quantity {
  if ('problem' in measure) {
    return table.refuse(
      kind === 'time' ? `${measure.problem}. To do without this column, ${NO_TIMES}` : measure.problem,
      place,
    );
  }
  const unit = measure.unit ?? column.unit;
  if (unit !== undefined || measure.count === 0) return [measure.count, unit ?? 1];
  const name = table.header[column.index] ?? '';
  const [, prefix] = (kind === 'rate' && /([kKMG]?)B(ps|\/s)/.exec(name)) || [];
  if (prefix !== undefined) {
    table.refuse(
      `"${name}" may be bytes; add rate: ${prefix}B/s to the trace if so, or rate: ${prefix}bps for bits`,
      place,
    );
  }
  const fixes =
    'write trace: { file: FILE, time: s, rate: Mbps }, or head the columns with names such as time_s and rate_Mbps';
  return table.refuse(
    `the ${kind}s have no unit; ${fixes}${kind === 'rate' ? '. For bytes, the unit is B/s' : ''}`,
    place,
  );
}
