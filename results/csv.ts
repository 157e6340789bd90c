export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet takes text that starts with one of these for a formula. */
const FORMULA_START = /^[\s]*[=+\-@＝＋－＠]|^[\t\r]/;
/** Some spreadsheets split at semicolons and tabs as well. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

/** A cell by RFC 4180. Text that could be a formula gets an apostrophe in front; a missing number is empty. */
export function csvCell(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With its line end. */
export function csvRow(cells: readonly Cell[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}
