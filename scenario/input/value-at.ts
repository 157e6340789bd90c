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

/** Leaves `data` as it is, since an aliased value stands in several places. `copies` spares copying a part twice. */
export function withValueAt(data: unknown, path: Path, value: unknown, copies: Set<unknown>): unknown {
  if (path.length === 0) return value;
  const own = copies.has(data) ? data : Array.isArray(data) ? [...data] : { ...(data as object) };
  const copy = own as Record<string, unknown>;
  copies.add(copy);
  copy[path[0]] = withValueAt(copy[path[0]], path.slice(1), value, copies);
  return copy;
}
