import { InputError } from '../../core/errors.ts';
import type { Trace } from '../../core/network.ts';
import { MILLISECOND } from '../../core/time.ts';
import { decodeText } from '../decode-text.ts';
import { byteCountTable } from './byte-counts.ts';
import { holdsRates, unitOf } from './columns.ts';
import { iperfTextTable } from './iperf.ts';
import { jsonTable, looksLikeJson } from './json-table.ts';
import { readGrants } from './read-grants.ts';
import { readSteps } from './read-steps.ts';
import type { TraceSettings } from './settings.ts';
import type { Refuse, Table, Warn } from './table.ts';
import { textTable } from './text-table.ts';

/** Tells the kind of trace from its content. */
export function readTrace(bytes: Uint8Array, source: string, settings: TraceSettings, warn: Warn): Trace {
  const text = decodeText(bytes, source).text.normalize('NFKC');
  const refuse: Refuse = (message, line) => {
    throw new InputError([{ source, line, message }]);
  };
  const table = tableOf(text, settings, refuse, warn);
  const byteCounts = byteCountTable(table, settings);
  if (byteCounts) return readSteps(byteCounts, {}, warn);
  const { rate, step, column, timeColumn } = settings;
  if (table.width > 1 || (rate ?? step ?? column ?? timeColumn) !== undefined || table.header.some(holdsRates)) {
    return readSteps(table, settings, warn);
  }
  return readGrants(table, unitOf('time', table, 0, settings, warn) ?? MILLISECOND, warn);
}

function tableOf(text: string, settings: TraceSettings, refuse: Refuse, warn: Warn): Table {
  if (!text.includes('{') && !text.includes('[')) return textTable(text, refuse, warn);
  const bare = text.replace(/^[ \t]*(#|\/\/|```).*/gm, '');
  if (looksLikeJson(bare)) return jsonTable(bare, settings, refuse, warn);
  return iperfTextTable(text, refuse, warn) ?? textTable(text, refuse, warn);
}
