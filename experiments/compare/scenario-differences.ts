import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isPlainObject } from '../../core/value.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { sha256 } from '../../results/sha256.ts';
import { defaultParams } from '../../scenario/input/read-params.ts';
import type { StoredRun } from './stored-run.ts';

/** One setting, by the path that `--set` would take. Null where a scenario lacks it. */
export interface Difference {
  readonly path: string;
  readonly a: unknown;
  readonly b: unknown;
}

/** They change nothing in a run. */
const LABELS = new Set(['name', 'description', 'version']);

function labelOf(item: unknown): unknown {
  if (!isPlainObject(item)) return item;
  return item.name ?? item.accessPoint ?? (item.from === undefined ? undefined : `${item.from} → ${item.to}`);
}

/** Pairs items by their names, and then those that are left in their order, if there are as many on both sides. */
export function pairUp<Item>(
  some: readonly Item[],
  others: readonly Item[],
  nameOf: (item: Item) => unknown,
): [Item | undefined, Item | undefined][] {
  const byName = new Map(others.map((item) => [nameOf(item), item]));
  byName.delete(undefined);
  const pairs = some.map((item): [Item | undefined, Item | undefined] => [item, byName.get(nameOf(item))]);
  const paired = new Set(pairs.map(([, other]) => other));
  const [open, left] = [pairs.filter(([, other]) => other === undefined), others.filter((item) => !paired.has(item))];
  if (open.length === left.length) for (const pair of open) pair[1] = left.shift();
  return [...pairs, ...left.map((item): [undefined, Item] => [undefined, item])];
}

/** Another protocol has other defaults, and listing them would bury the change. A plug-in's defaults are not known here. */
function chosenParams(a: Record<string, unknown>, b: Record<string, unknown>, path: readonly unknown[]): Difference[] {
  const [ofA, ofB] = [a, b].map(({ params }) => (isPlainObject(params) ? params : {}));
  const chosen = [a, b].flatMap(({ protocol }, side) => {
    const known = BUILT_IN_PROTOCOLS.find(({ name }) => name === protocol);
    const [own, defaults] = [side === 0 ? ofA : ofB, known ? defaultParams(known) : {}];
    return Object.keys(own).filter((key) => !isDeepStrictEqual(own[key], defaults[key]));
  });
  return [...new Set(chosen)].flatMap((key) => differences(ofA[key], ofB[key], [...path, key]));
}

function differences(a: unknown, b: unknown, path: readonly unknown[]): Difference[] {
  if (isDeepStrictEqual(a, b)) return [];
  if (isPlainObject(a) && isPlainObject(b)) {
    const isSwapped = a.protocol !== b.protocol;
    return [...new Set([...Object.keys(a), ...Object.keys(b)])]
      .filter((key) => !(path.length === 0 && LABELS.has(key)))
      .flatMap((key) =>
        isSwapped && key === 'params'
          ? chosenParams(a, b, [...path, key])
          : differences(a[key], b[key], [...path, key]),
      );
  }
  const [some, others] = [a ?? [], b ?? []];
  if (path.length === 1 && Array.isArray(some) && Array.isArray(others)) {
    return pairUp<unknown>(some, others, labelOf).flatMap(([one, other], index) =>
      differences(one, other, [...path, labelOf(one ?? other) ?? index]),
    );
  }
  return [{ path: path.join('.'), a: a ?? null, b: b ?? null }];
}

/** Traces and clips, which can differ under one name. */
function inputHashes({ folder, scenario }: StoredRun): Map<string, string> {
  const names = JSON.stringify(scenario).match(/(?<=")inputs\/[\w.-]+(?=")/g) ?? [];
  return new Map(
    [...new Set(names)].flatMap((name) => {
      try {
        return [[name, `sha256 ${sha256(readFileSync(join(folder, 'inputs', basename(name)))).slice(0, 12)}`]];
      } catch {
        return [];
      }
    }),
  );
}

export function scenarioDifferences(a: StoredRun, b: StoredRun): Difference[] {
  const others = inputHashes(b);
  const files = Array.from(inputHashes(a), ([path, hash]) => ({ path, a: hash, b: others.get(path) ?? hash }));
  return [...differences(a.scenario, b.scenario, []), ...files.filter((file) => file.a !== file.b)];
}
