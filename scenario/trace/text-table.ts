import { isClockTime } from './clock-times.ts';
import { FORMATS, type Refuse, type Row, type Table, type Warn } from './table.ts';

/** In the order in which they are tried, since a comma may also be part of a number. */
const SEPARATORS = [/\t/, /;/, /\|/, /\s+(?![\s([])/, /,/];
/** Lines from which the layout is told. */
const SAMPLE = 200;
/** A number with or without its unit, or what starts like a time of day. */
const VALUE = /^[-−+]?(\d+([.,]\d*)*|\.\d+)(e[-+]?\d+)? ?[a-zµμ/]*$|^(\d{4}-\d\d-\d\d[T ])?\d+:\d\d[^,]*$/i;
/** A spreadsheet's `#N/A` or `#DIV/0!` starts none. */
const COMMENT = /^\s*(#+(?!(N\/A|[A-Z/0]+[!?])[,;\t]\d)|%|\/\/|```)\s*/;

const isValue = (cell: string): boolean => (VALUE.test(cell) && !cell.endsWith(',')) || isClockTime(cell);
const valuesIn = (cells: readonly string[]): number => cells.filter(isValue).length;

function* linesOf(text: string): Generator<{ place: number; line: string }> {
  for (let start = 0, end = 0, place = 1; start < text.length; start = end + 1, place++) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    const line = text.slice(start, end);
    // A spreadsheet saves an empty row as separators alone.
    if (/[^\s,;|"]/.test(line)) yield { place, line };
  }
}

function cellsOf(line: string, separator: RegExp | undefined): string[] {
  if (separator === undefined) return [line.trim().replace(/^"|"?[,;]{0,9}$/g, '')];
  const text = separator.test(' ') ? line.trim() : line;
  const cells: string[] = [];
  if (text.includes('"')) {
    // Every second part is within quotes, where a separator is plain text.
    cells.push('');
    for (const [index, part] of text.split('"').entries()) {
      const [rest, ...more] = index % 2 === 1 ? [part] : part.split(separator);
      cells[cells.length - 1] += rest;
      for (const cell of more) cells.push(cell);
    }
  }
  const trimmed = (cells.length > 0 ? cells : text.split(separator)).map((cell) => cell.trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

/** The first that gives about as many lines two values as any does; none for a single column. */
function separatorOf(lines: readonly string[]): RegExp | undefined {
  let best: RegExp | undefined;
  let most = lines.filter((line) => /^\s*[\d.]+\s*$/.test(line)).length;
  for (const separator of SEPARATORS) {
    const rows = lines.filter((line) => valuesIn(cellsOf(line, separator)) > 1).length;
    if (rows > (best ? 2 * most : most / 2)) [best, most] = [separator, rows];
  }
  // Spaces within dates or numbers are no separator, if the header shows that commas are.
  const [names, row] = [lines[0], lines[1]].map((line = '') => cellsOf(line, /,/));
  const hasCommas = names.length > 1 && names.length === row.length && valuesIn(names) === 0;
  if (best?.test(' ') && hasCommas && cellsOf(lines[0], best).length !== cellsOf(lines[1], best).length) return /,/;
  // A header may show a second column that no row fills.
  const isEmptyColumn = (separator: RegExp): boolean =>
    cellsOf(lines[0], separator).length > 1 && separator.test(lines[1].at(-1) ?? '') && !lines[1].endsWith(' ');
  return best ?? (lines.length > 1 ? SEPARATORS.find(isEmptyColumn) : undefined);
}

/** For a table with one column of numbers, and text in the others. */
function separatorBesideText(lines: readonly string[]): RegExp | undefined {
  if (lines.some((line) => isValue(cellsOf(line, undefined)[0]) && !/,\p{L}/u.test(line))) return undefined;
  return SEPARATORS.find((separator) => hasOneValue(lines, separator));
}

function hasOneValue(lines: readonly string[], separator: RegExp): boolean {
  const rows = lines.map((line) => cellsOf(line, separator));
  return rows.filter((cells) => cells.length > 1 && valuesIn(cells) === 1).length >= Math.max(2, lines.length / 2);
}

/** CSV, TSV or columns between spaces, under any lines of title. */
export function textTable(text: string, refuse: Refuse, warn: Warn): Table {
  const sample: string[] = [];
  for (const { line } of linesOf(text)) {
    if (!COMMENT.test(line) && sample.push(line.slice(0, 10_000)) === SAMPLE) break;
  }
  const separator = separatorOf(sample) ?? separatorBesideText(sample);
  const leastValues = separator && hasOneValue(sample, separator) ? 1 : 2;
  // In a table of two columns, further separators only line them up or leave a column empty.
  const isPadded = separator && sample.every((line) => cellsOf(line, separator).filter(Boolean).length <= 2);
  const split = (line: string): string[] => {
    const cells = cellsOf(line, separator);
    return isPadded && cells.length > 2 ? cells.filter(Boolean) : cells;
  };

  const dotted = separator?.source === ';' ? sample.flatMap(split).filter((cell) => /^\d*\.\d+$/.test(cell)) : [];
  if (dotted.length > 0 && dotted.every((cell) => /^[1-9]\d{0,2}\.\d{3}$/.test(cell))) {
    warn(`has numbers such as ${dotted[0]}, which are read as decimals; if the points mark thousands, remove them`);
  }

  const above: { place: number; line: string }[] = [];
  let first: Row | undefined;
  for (const { place, line } of linesOf(text)) {
    const cells = split(line);
    if (!COMMENT.test(line) && (isValue(cells[0] ?? '') || valuesIn(cells) >= leastValues)) {
      first = { place, cells };
      break;
    }
    above.push({ place, line });
  }
  if (first === undefined) refuse(`${above.length > 0 ? 'no line holds numbers' : 'the file is empty'}; ${FORMATS}`);
  const width = Math.max(first.cells.length, separator ? 2 : 1);
  let start = first.place;
  // A damaged row must not pass for a title.
  for (let last = above.at(-1); last && !COMMENT.test(last.line); last = above.at(-1)) {
    const cells = split(last.line);
    if (cells.length !== width || valuesIn(cells) === 0) break;
    start = last.place;
    above.pop();
  }
  // Mahimahi traces have comments that say anything.
  const titles = above.filter(({ line }) => separator || !COMMENT.test(line));

  function* rows(): Generator<Row> {
    for (const { place, line } of linesOf(text)) {
      // Mahimahi traces have millions of these.
      if (/^\d+$/.test(line)) yield { place, cells: [line] };
      else if (place >= start && !COMMENT.test(line)) yield { place, cells: split(line) };
    }
  }
  return {
    header: headerOf(
      titles.map(({ line }) => split(line.replace(COMMENT, ''))),
      width,
    ),
    width,
    decimalComma:
      separator?.source !== ',' && text.includes(',') && /\d,(\d{1,2}|\d{4,})(?!\d)|(?<![\d,.])0,\d/.test(text),
    rows,
    refuse,
  };
}

/** The last line above the values that has a name for each column. Units may have a line of their own under it. */
function headerOf(titles: readonly string[][], width: number): string[] {
  const lines = titles.filter((cells) => cells.length >= width && cells.some((cell) => /\p{L}/u.test(cell)));
  const [names, last] = [lines.at(-2), lines.at(-1) ?? []];
  const isUnits = last.every((cell) => /^[([]?([mun]?s|sec|[kmg]?b[a-z/]*|-|)[)\]]?$|^[([].*[)\]]$/i.test(cell));
  return isUnits && names?.length === last.length ? names.map((name, index) => `${name} ${last[index]}`) : last;
}
