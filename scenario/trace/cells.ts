import { MILLISECOND } from '../../core/time.ts';
import { readNumber, readRate, readTime } from '../../core/units.ts';
import { ClockTimes, isClockTime } from './clock-times.ts';
import type { Row, Table } from './table.ts';

/** A cell's number, and the size of its unit if it has one. They stay apart so that large time stamps can be subtracted first. */
export type Measure = { readonly count: number; readonly unit?: number } | { readonly problem: string };

/** What loggers, spreadsheets and pandas write where nothing was measured. */
export const isBlank = (cell = ''): boolean => /^(|-|#?n\/?a|nan|null|none)$/i.test(cell);

function readQuantity(written: string, { decimalComma }: Table, read: typeof readRate): Measure {
  const cell = decimalComma ? written.replace(/^(\d+),(\d+)(?![\d,.])/, '$1.$2') : written;
  if (/^\d{1,20}(\.\d+)?$/.test(cell)) return { count: Number(cell) };
  const isBare = /\d\.?$/.test(cell);
  const reading = isBare ? readNumber(cell) : read(cell);
  return 'problem' in reading ? reading : { count: reading.value, unit: isBare ? undefined : 1 };
}

export function readRateCell(cell: string, table: Table): Measure {
  return readQuantity(cell, table, readRate);
}

/** Reads the times in a column, row after row. Another column may hold their dates. */
export function timeReader(table: Table, index: number, dateIndex?: number): (row: Row) => Measure {
  const textOf = ({ cells }: Row): string =>
    dateIndex === undefined ? (cells[index] ?? '') : `${cells[dateIndex]} ${cells[index]}`;
  const clock = new ClockTimes(function* () {
    for (const row of table.rows()) yield textOf(row);
  });
  return (row) => {
    const cell = textOf(row);
    if (!row.cells[index]) return { problem: 'the time is missing; fill it in, or remove the row' };
    if (!cell.includes(':') && !isClockTime(cell)) return readQuantity(cell, table, readTime);
    const reading = clock.read(cell);
    return 'problem' in reading ? reading : { count: reading.value, unit: MILLISECOND };
  };
}
