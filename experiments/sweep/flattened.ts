import { isPlainObject } from '../../core/value.ts';
import type { Cell } from '../../results/csv.ts';

/** Single values by their dotted paths. Lists are left out. */
export function flattened(data: object, prefix = ''): [string, Cell][] {
  return Object.entries(data).flatMap(([key, value]): [string, Cell][] => {
    if (Array.isArray(value)) return [];
    return isPlainObject(value) ? flattened(value, `${prefix}${key}.`) : [[prefix + key, value as Cell]];
  });
}
