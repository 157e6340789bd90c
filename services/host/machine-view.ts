import type { StateValue } from 'xstate';
import { isPlainObject, type Value, type ValueObject } from '../../core/value.ts';

const MAX_DEPTH = 4;
const MAX_ITEMS = 64;

/** A copy for people to read. It never fails, because watching must not change a run. */
function plain(value: unknown, depth: number): Value {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (value === null || value === undefined) return null;
  if (depth < MAX_DEPTH && Array.isArray(value)) return value.slice(0, MAX_ITEMS).map((item) => plain(item, depth + 1));
  if (depth < MAX_DEPTH && isPlainObject(value)) return plainFields(value, '', depth + 1);
  return '…';
}

export function plainFields(object: object, except: string, depth = 0): ValueObject {
  const copy: Record<string, Value> = {};
  for (const key of Object.keys(object)) if (key !== except) copy[key] = plain(object[key as keyof object], depth);
  return copy;
}

export function visibleContext(context: object | undefined): ValueObject {
  return plainFields(context ?? {}, 'env');
}

function isSame(a: Value | undefined, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  return JSON.stringify(a) === JSON.stringify(b);
}

export function changedFields(before: ValueObject, after: ValueObject): ValueObject {
  const changes: Record<string, Value> = {};
  for (const key in after) if (!isSame(before[key], after[key])) changes[key] = after[key];
  return changes;
}

/** The paths of the innermost active states. */
export function activeStates(value: StateValue, prefix = ''): string[] {
  if (typeof value === 'string') return [prefix + value];
  const entries = Object.entries(value);
  if (entries.length === 0) return [prefix.slice(0, -1)];
  return entries.flatMap(([key, inner]) => activeStates(inner ?? {}, `${prefix}${key}.`));
}
