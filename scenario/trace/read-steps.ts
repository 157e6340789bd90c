import type { RateSteps } from '../../core/network.ts';
import { MILLISECOND, SECOND, type Time } from '../../core/time.ts';
import { formatRate, type Reading, readNumber, readRate, readTime } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import type { TraceSettings } from '../link-schema.ts';
import { type Column, findColumns } from './columns.ts';
import type { Row, Table } from './table.ts';

/** A double holds this many nanoseconds exactly. */
const LONGEST = 100 * 24 * 3600 * SECOND;

/** A cell's number and the size of its unit, kept apart so that large time stamps can be subtracted first. */
type Measure = readonly [count: number, unit: number];

/** A table of times and rates. It starts at its first row's time, whatever that is. */
export function readSteps(table: Table, settings: TraceSettings, warn: (message: string) => void): RateSteps {
  const { rate, time, isDuration } = findColumns(table, settings, warn);
  const starts: Time[] = [];
  const rates: number[] = [];
  let first: Measure | undefined;
  let end = 0;
  for (const row of table.rows) {
    if (row.cells.length > Math.max(table.width, table.header.length)) {
      table.refuse(
        `this row has ${row.cells.length} columns, and the first has ${table.width}; write decimals with a point`,
        row.place,
      );
    }
    const [count, unit] = time ? measure(table, row, time, 'time') : [1, settings.step as Time];
    first ??= [count, unit];
    const sinceFirst = unit === first[1] ? (count - first[0]) * unit : count * unit - first[0] * first[1];
    const start = isDuration ? end : Math.round(sinceFirst);
    const previous = starts.at(-1) ?? start - SECOND;
    if (start < previous) {
      const advice = 'sort the rows, or head the column "duration" if it says how long each rate holds';
      table.refuse(`this time is earlier than the one before it; ${advice}`, row.place);
    }
    end = start + (isDuration ? Math.round(count * unit) : start - previous);
    if (end > LONGEST) table.refuse('this is over 100 days into the trace; check the unit of its times', row.place);

    const [amount, size] = measure(table, row, rate, 'rate');
    if (amount * size > LIMITS.bandwidth) {
      table.refuse(`this rate is past the limit of ${formatRate(LIMITS.bandwidth)}; check its unit`, row.place);
    }
    starts.push(start);
    rates.push(amount * size);
  }
  return stepsOf([...starts.slice(1), end], rates, table);
}

/** Rows that hold for no time, as the corners of a plotted staircase do, are left out. */
function stepsOf(allEnds: readonly Time[], allRates: readonly number[], table: Table): RateSteps {
  const holds = (_: number, index: number): boolean => allEnds[index] > (allEnds[index - 1] ?? 0);
  const ends = Float64Array.from(allEnds.filter(holds));
  const rates = Float64Array.from(allRates.filter(holds));
  if (ends.length === 0) table.refuse('no time passes in it; give its rows different times');
  let bits = 0;
  const totals = ends.map((end, index) => (bits += ((end - (ends[index - 1] ?? 0)) * rates[index]) / SECOND));
  if (bits < 1e-9) table.refuse('every rate is 0; for a link that carries nothing, write up: false');
  return { ends, rates, totals, until: Infinity };
}

function measure(table: Table, { cells, place }: Row, { index, unit }: Column, kind: 'time' | 'rate'): Measure {
  const written = cells[index] ?? '';
  if (written === '') table.refuse(`the ${kind} is missing; fill it in, or remove the row`, place);
  const cell = table.decimalComma ? written.replace(/^(\d+),(\d+)(?![\d,.])/, '$1.$2') : written;
  const valueOf = (reading: Reading): number =>
    'value' in reading ? reading.value : table.refuse(reading.problem, place);
  if (kind === 'time' && cell.includes(':')) return [valueOf(readClock(cell)), MILLISECOND];
  if (!/\d\.?$/.test(cell)) return [valueOf((kind === 'time' ? readTime : readRate)(cell)), 1];
  const count = /^\d{1,20}(\.\d+)?$/.test(cell) ? Number(cell) : valueOf(readNumber(cell));
  if (unit !== undefined || count === 0) return [count, unit ?? 1];
  const name = table.header[index];
  const fixes =
    'write trace: { file: FILE, time: s, rate: Mbps }, or head the columns with names such as time_s and rate_Mbps';
  const isBytes = /B(ps|\/s)/.test(name ?? '') && kind === 'rate';
  const lack = isBytes ? `"${name}" may be bytes (for kilobytes, the unit is 8kbps)` : `the ${kind}s have no unit`;
  return table.refuse(`${lack}; ${fixes}`, place);
}

/** Milliseconds, from a date with its time or from a time of day. A date without a zone is read alike everywhere. */
function readClock(cell: string): Reading {
  const [, hours, minutes, seconds] = /^(\d+):(\d\d):(\d\d(?:\.\d+)?)$/.exec(cell) ?? [];
  if (hours) return { value: 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) };
  const [, day, time, zone = 'Z'] = /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+) ?(Z|[+-]\d\d:?\d\d)?$/.exec(cell) ?? [];
  const value = day ? Date.parse(`${day}T${time}${zone}`) : NaN;
  if (Number.isFinite(value)) return { value };
  return { problem: `cannot read the time "${cell}"; write a number, 13:05:30 or 2024-06-01T13:05:30` };
}
