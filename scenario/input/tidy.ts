import { isPlainObject } from '../../core/value.ts';

const WORD_KEYS = new Set(['type', 'protocol']);
const QUEUE_SPELLINGS = [
  [/^(drop[-_ ]?tail|tail[-_ ]?drop|p?fifo)$/, 'droptail'],
  [/^fq[_ ]?codel$/, 'fq-codel'],
  [/^dual[-_ ]pi2$/, 'dualpi2'],
] as const;

/** A key that Compose and OpenAPI also leave to the user, mostly for YAML anchors. */
export const EXTENSION_KEY = /^x-/;

export function withoutExtensions(data: unknown): unknown {
  if (!isPlainObject(data)) return data;
  return Object.fromEntries(Object.entries(data).filter(([key]) => !EXTENSION_KEY.test(key)));
}

/** What a single value stands for under a key that takes several: `loss: 1%`, `queue: 100`, `queue: 64kB` or `queue: red`. */
export function longForm(key: unknown, value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  if (key === 'loss' || key === 'reorder') return { rate: /^(none|off)$/i.test(String(value)) ? 0 : value };
  if (key !== 'queue') return value;
  if (/^\s*\p{L}/u.test(String(value))) return { type: value };
  return /(B|[Bb]ytes?)\s*$/.test(String(value)) ? { limitBytes: value } : { limit: value };
}

/**
 * Evens out spellings that can mean only one thing: the letter case of types and protocols, short forms,
 * and a key with nothing under it. A protocol's own parameters are left as they are.
 */
export function tidy(data: unknown, inEvent = false): unknown {
  if (Array.isArray(data)) return data.map((item) => tidy(item, inEvent));
  if (!isPlainObject(data)) return data;
  const entries = Object.entries(data).map(([key, value]): [string, unknown] => {
    // In an event, an empty key may be meant to take a setting away. Elsewhere it stays, to be refused if misspelt.
    if (value === null && !inEvent) return [key, undefined];
    if (key === 'params') return [key, value];
    if (typeof value !== 'string' || !WORD_KEYS.has(key)) {
      return [key, tidy(longForm(key, value), inEvent || key === 'set')];
    }
    const word = value.trim().toLowerCase();
    return [key, (key === 'type' && QUEUE_SPELLINGS.find(([spelling]) => spelling.test(word))?.[1]) || word];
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
