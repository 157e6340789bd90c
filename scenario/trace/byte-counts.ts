import type { TraceSettings } from './settings.ts';
import { firstRows, type Row, type Table } from './table.ts';
import { countsBytes, rateUnitSize } from './units.ts';

/**
 * The Norwegian 3G and Belgian 4G logs have six columns and no header: the date as a number, a clock in milliseconds,
 * the latitude, the longitude, and the bytes and the milliseconds since the row before.
 */
const [CLOCK, BYTES, ELAPSED] = [1, 4, 5];
const SAMPLE = 50;

function hasLayout(table: Table): boolean {
  if (table.width !== 6 || table.header.length > 0) return false;
  const rows = firstRows(table, SAMPLE).map(({ cells }) => cells.map(Number));
  const agreeing = rows
    .slice(1)
    .filter((row, before) => Math.abs(row[CLOCK] - rows[before][CLOCK] - row[ELAPSED]) <= 1);
  return rows[0][0] > 1e9 && rows[0][ELAPSED] > 0 && 2 * agreeing.length >= rows.length;
}

/** Such a log as durations and rates, unless the settings ask for another reading. */
export function byteCountTable(
  table: Table,
  { column = BYTES + 1, rate = 'B/s', step, timeColumn }: TraceSettings,
): Table | undefined {
  const asksForBytes = Number(column) === BYTES + 1 && countsBytes(rate) && rateUnitSize(rate) === 8;
  if (!asksForBytes || (step ?? timeColumn) !== undefined || !hasLayout(table)) return undefined;
  function* rows(): Generator<Row> {
    for (const { place, cells } of table.rows()) {
      const [bytes, elapsed] = [cells[BYTES], cells[ELAPSED]].map(Number);
      if (!(bytes >= 0 && elapsed >= 0)) {
        table.refuse('columns 5 and 6 must count bytes and milliseconds; mend this row, or remove it', place);
      }
      if (elapsed > 0) yield { place, cells: [String(elapsed), String((8000 * bytes) / elapsed)] };
    }
  }
  return { ...table, header: ['duration_ms', 'bps'], width: 2, rows };
}
