import { mix, mixBytes, mixDouble, mixText } from './hash.ts';

/** Data that crosses between processes unchanged. */
export type Value = null | boolean | number | string | Uint8Array | readonly Value[] | ValueObject;
export type ValueObject = { readonly [key: string]: Value };

const MAX_DEPTH = 32;

/**
 * The same number. One that was read from bytes or a typed array is a float to V8, and a field that has once held a float
 * takes a second allocation in every object of its class.
 */
export function wholeNumber(value: number): number {
  return Object.is(value | 0, value) ? value | 0 : value;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/**
 * A frozen copy, without keys that are undefined. Actors in one process then share no more than
 * actors on different machines do.
 */
export function sealValue(value: unknown, depth = 0): Value {
  if (value === null || value === undefined) return null;
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  // Half a surrogate pair would not survive UTF-8.
  if (typeof value === 'string') return value.toWellFormed();
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (depth > MAX_DEPTH) throw new TypeError(`data is nested more than ${MAX_DEPTH} deep, or contains itself`);
  if (Array.isArray(value)) return Object.freeze(Array.from(value, (item) => sealValue(item, depth + 1)));
  if (!isPlainObject(value)) {
    const kind = typeof value === 'object' ? value.constructor.name : typeof value;
    throw new TypeError(`a ${kind} is not plain data; use numbers, text, Uint8Array, arrays and plain objects`);
  }
  const copy: Record<string, Value> = {};
  for (const key of Object.keys(value)) {
    if (value[key] !== undefined && key !== '__proto__') copy[key] = sealValue(value[key], depth + 1);
  }
  return Object.freeze(copy);
}

/** What `mixValue` gives for a list of numbers, sooner. */
export function mixNumbers(start: number, numbers: readonly number[]): number {
  let hash = mix(start, 3);
  for (let index = 0; index < numbers.length; index++) hash = mixDouble(hash, numbers[index]);
  return hash;
}

export function mixValue(hash: number, value: Value): number {
  if (typeof value === 'number') return mixDouble(hash, value);
  if (typeof value === 'string') return mixText(hash, value);
  if (typeof value === 'boolean') return mix(hash, value ? 2 : 1);
  if (value === null) return mix(hash, 0);
  if (value instanceof Uint8Array) return mixBytes(hash, value);
  return Object.values(value).reduce(mixValue, mix(hash, 3));
}
