import { isPlainObject } from '../../core/value.ts';

const WORD_KEYS = new Set(['type', 'protocol']);

/**
 * Evens out spellings that can mean only one thing: the letter case of types and protocols, and a
 * list or section with nothing under its key. A protocol's own parameters are left as they are.
 */
export function tidy(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(tidy);
  if (!isPlainObject(data)) return data;
  const entries = Object.entries(data).flatMap(([key, value]): [string, unknown][] => {
    if (value === null && ['routers', 'events', 'params', 'record'].includes(key)) return [];
    if (typeof value !== 'string' || !WORD_KEYS.has(key)) return [[key, key === 'params' ? value : tidy(value)]];
    const word = value.trim().toLowerCase();
    return [[key, word === 'drop-tail' ? 'droptail' : word]];
  });
  return Object.fromEntries(entries);
}

/** Drops the keys that have no value, which would hide a setting that another spreads beneath them. */
export function withoutUndefined<Data>(data: Data): Data {
  if (Array.isArray(data)) return data.map(withoutUndefined) as Data;
  if (!isPlainObject(data)) return data;
  const entries = Object.entries(data).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, withoutUndefined(value)])) as Data;
}
