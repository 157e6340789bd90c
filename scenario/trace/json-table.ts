import { isPlainObject } from '../../core/value.ts';
import { LIMITS } from '../limits.ts';
import { holdsRates } from './columns.ts';
import { iperfJsonTable } from './iperf.ts';
import type { TraceSettings } from './settings.ts';
import { type Refuse, type Table, tableOfRows, type Warn } from './table.ts';

interface List {
  readonly path: readonly string[];
  readonly items: readonly unknown[];
}

/** OpenNetLab's steps lie under this key, with their units left unsaid. */
const OPEN_NET_LAB = { key: 'trace_pattern', units: { time: 'ms', rate: 'kbps' } };

export function looksLikeJson(text: string): boolean {
  return /^\s*(\{|\[\s*(\[|\]|\{|\d(?!\d*\] )))/.test(text);
}

/** A list of steps: alone, one to a line, or under any keys. Or a list for each column. */
export function jsonTable(text: string, { column }: TraceSettings, refuseAtLine: Refuse, warn: Warn): Table {
  const data = parseJson(text, refuseAtLine);
  const refuse: Refuse = (message, place) => refuseAtLine(place ? `step ${place}: ${message}` : message);
  const iperf = iperfJsonTable(data, refuse, warn);
  if (iperf) return iperf;

  const lists = Array.isArray(data) ? [{ path: [], items: data }] : listsIn(data);
  if (areColumns(lists)) {
    const rows = lists[0].items.map((_, row) => ({
      place: row + 1,
      cells: lists.map(({ items }) => cellOf(items[row])),
    }));
    return tableOfRows(
      lists.map(({ path }) => path.join('.')),
      rows,
      refuse,
    );
  }
  const { path, items: steps } =
    lists.length > 1 ? chooseList(lists, column, refuse) : (lists[0] ?? { path: [], items: [data] });
  if (steps.length === 0) refuse('the list is empty; add steps such as { "duration_ms": 500, "bandwidth_kbps": 900 }');
  const keys = isPlainObject(steps[0]) ? keysOf(steps[0]) : [];
  const rows = steps.map((step, index) => {
    const values = isPlainObject(step)
      ? keys.map(([key, inner]) => (inner ? Object(step[key])[inner] : step[key]))
      : [step].flat();
    return { place: index + 1, cells: values.map(cellOf) };
  });
  const table = tableOfRows(
    keys.map((key) => key.join('.')),
    rows,
    refuse,
  );
  return path.at(-1) === OPEN_NET_LAB.key ? { ...table, units: OPEN_NET_LAB.units } : table;
}

const cellOf = (value: unknown): string => (typeof value === 'object' ? '' : String(value ?? ''));

/** Those nearest to the top. Beside a list that could hold steps, one that is empty or holds words does not count. */
function listsIn(data: unknown): List[] {
  let level: { path: string[]; value: unknown }[] = [{ path: [], value: data }];
  let fallback: List[] = [];
  for (let depth = 0; depth < LIMITS.nesting; depth++) {
    level = level.flatMap(({ path, value }) =>
      isPlainObject(value) ? Object.entries(value).map(([key, inner]) => ({ path: [...path, key], value: inner })) : [],
    );
    const lists = level.flatMap(({ path, value }) => (Array.isArray(value) ? { path, items: value as unknown[] } : []));
    const filled = lists.filter(({ items: [first] }) => typeof first === 'object' || /^[\d.]/.test(String(first)));
    if (filled.length > 0) return filled;
    if (fallback.length === 0) fallback = lists.slice(0, 1);
  }
  return fallback;
}

function areColumns(lists: readonly List[]): boolean {
  return (
    lists.length > 1 &&
    lists.every(({ items }) => items.length === lists[0].items.length && typeof items[0] !== 'object')
  );
}

function chooseList(lists: readonly List[], column: TraceSettings['column'], refuse: Refuse): List {
  const named = lists.filter(({ path }) => String(column).startsWith(`${path[0]}.`));
  const chosen =
    named.length === 1 ? named[0] : named.find(({ path }) => String(column).startsWith(`${path.join('.')}.`));
  if (chosen) return chosen;
  const names = lists.slice(0, 12).map(({ path }) => path.join('.'));
  const rate = Object.keys(Object(lists[0].items[0])).find(holdsRates);
  const advice = rate ? `, or choose with column: ${names[0]}.${rate}` : '';
  return refuse(`this holds several lists (${names.join(', ')}); keep only the one with the steps${advice}`);
}

/** A step's keys. If its rate lies a level down, so may its time. */
function keysOf(step: Record<string, unknown>): [key: string, inner?: string][] {
  const entries = Object.entries(step);
  const isFlat = entries.some(([key, value]) => !isPlainObject(value) && holdsRates(key));
  return entries.flatMap(([key, value]): [string, string?][] =>
    isPlainObject(value) && !isFlat ? Object.keys(value).map((inner) => [key, inner]) : [[key]],
  );
}

function parseJson(text: string, refuse: Refuse): unknown {
  try {
    return JSON.parse(/^\s*\{.*\}\s*\n\s*\{/.test(text) ? `[${text.replace(/\}(?=\s*\n\s*\{)/g, '},')}]` : text);
  } catch (error) {
    // iperf3's server appends a document for each test.
    if (/^\}\s*\n\{/m.test(text)) refuse('this holds several JSON documents, one after another; keep one of them');
    const [, reason, position] = /^(.*?)(?: in JSON at position (\d+)|, \.*"|$)/s.exec((error as Error).message) ?? [];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    return refuse(`this is not valid JSON (${reason}); mend it, minding commas and quotes`, line);
  }
}
