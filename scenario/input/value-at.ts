import { isPlainObject } from '../../core/value.ts';
import type { Path } from './findings.ts';

/** The value at `path`, if there is one. */
export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, step) =>
      isPlainObject(value) || Array.isArray(value) ? (value as Record<string, unknown>)[step] : undefined,
    data,
  );
}
