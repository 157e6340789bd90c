import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const CELL = /(?:"((?:[^"]|"")*)"|([^,\n"]*))([,\n])/gy;

/** The rows of a CSV file (RFC 4180), as objects of text by the names in its first line. */
export function readCsv(...path) {
  const rows = [[]];
  for (const [, quoted, bare, end] of readFileSync(join(...path), 'utf8').matchAll(CELL)) {
    rows.at(-1).push(bare ?? quoted.replaceAll('""', '"'));
    if (end === '\n') rows.push([]);
  }
  const [names, ...records] = rows.slice(0, -1);
  return records.map((cells) => Object.fromEntries(names.map((name, column) => [name, cells[column]])));
}
