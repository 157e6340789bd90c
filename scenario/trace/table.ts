export interface Row {
  /** Its line, or in JSON its number from 1. */
  readonly place: number;
  readonly cells: readonly string[];
}

/** The cells of a trace, whatever its format. */
export interface Table {
  /** The columns' names, if the file gives any. */
  readonly header: readonly string[];
  readonly width: number;
  /** Whether commas in numbers are known to mark decimals, so that `1,500` is not ambiguous. */
  readonly decimalComma: boolean;
  /** Those that the format fixes, though its names do not show them. */
  readonly units?: { readonly time: string; readonly rate: string };
  rows(): Iterable<Row>;
  refuse(message: string, place?: number): never;
}

export type Refuse = (message: string, place?: number) => never;
/** The message continues a sentence that starts with the file's name. */
export type Warn = (message: string) => void;

export const FORMATS =
  'a trace is a table of times and rates, JSON steps, or a Mahimahi file with a time in milliseconds on each line';

export function tableOfRows(header: readonly string[], rows: readonly Row[], refuse: Refuse): Table {
  return { header, width: rows[0].cells.length, decimalComma: false, rows: () => rows, refuse };
}

export function firstRows(table: Table, count: number): Row[] {
  const rows: Row[] = [];
  for (const row of table.rows()) if (rows.push(row) === count) break;
  return rows;
}

/** How a message names a column. */
export function columnName({ header }: Table, index: number): string {
  return header[index] ? `"${header[index]}"` : String(index + 1);
}
