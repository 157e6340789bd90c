import { InputError } from '../../core/errors.ts';
import type { Trace } from '../../core/network.ts';
import { MILLISECOND } from '../../core/time.ts';
import { decodeText } from '../decode-text.ts';
import { LIMITS } from '../limits.ts';
import type { TraceSettings } from '../link-schema.ts';
import { holdsRates, unitOf } from './columns.ts';
import { readGrants } from './read-grants.ts';
import { readSteps } from './read-steps.ts';
import { tableOf } from './table.ts';

/** Tells the kind of trace from its content. A warning continues a sentence that starts with the file's name. */
export function readTrace(
  bytes: Uint8Array,
  source: string,
  settings: TraceSettings,
  warn: (message: string) => void,
): Trace {
  const text = decodeText(bytes, source, LIMITS.traceBytes).text.normalize('NFKC');
  const refuse = (message: string, line?: number): never => {
    throw new InputError([{ source, line, message }]);
  };
  const table = tableOf(text, refuse);
  const [name] = table.header;
  const { rate, step, column } = settings;
  if (table.width > 1 || (rate ?? step ?? column) !== undefined || holdsRates(name ?? '')) {
    return readSteps(table, settings, warn);
  }
  return readGrants(table, unitOf('time', name, settings, warn) ?? MILLISECOND, warn);
}
