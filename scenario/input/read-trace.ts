import { InputError } from '../../core/errors.ts';
import type { Trace } from '../../core/network.ts';
import { MILLISECOND } from '../../core/time.ts';
import { decodeText } from '../decode-text.ts';
import { LIMITS } from '../limits.ts';

const FORMAT =
  'a Mahimahi trace has one whole number on each line: a time in milliseconds at which 1,500 bytes may be sent';

export function readTrace(bytes: Uint8Array, source: string): Trace {
  const { text } = decodeText(bytes, source);
  const times: number[] = [];
  let line = 0;
  const refuse = (message: string): never => {
    throw new InputError([{ source, line: Math.max(1, line), message }]);
  };
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    line++;
    const entry = text.slice(start, end).trim();
    if (entry === '' || entry.startsWith('#')) continue;
    if (!/^\d+$/.test(entry)) {
      const columns = entry.split(/[\s,;]+/, 100).length;
      refuse(`${columns > 1 ? `found ${columns} columns` : 'this is not a whole number'}, but ${FORMAT}`);
    }
    const time = Number(entry) * MILLISECOND;
    if (time > LIMITS.duration)
      refuse('this time is past the longest run, 7 days; count milliseconds from the start of the trace');
    if (time < (times.at(-1) ?? 0)) refuse('this time is earlier than the one before it; sort the lines');
    times.push(time);
  }
  if (times.length === 0) refuse(`the file is empty, but ${FORMAT}`);
  if (times.at(-1) === 0) refuse('the trace repeats from its last time, so that must be above 0');
  return Float64Array.from(times);
}
