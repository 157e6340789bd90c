import { stringify } from 'yaml';
import { InputError } from '../../core/errors.ts';
import { isPlainObject } from '../../core/value.ts';
import { suggest } from '../suggest.ts';
import type { Path } from './findings.ts';
import { longForm } from './tidy.ts';
import { PARAMS_KEY, RESERVED_KEY, RESERVED_KEY_PROBLEM, YamlDocument } from './yaml-document.ts';

interface Changed {
  readonly data: unknown;
  /** The place that changed, with indexes in place of names. */
  readonly path: Path;
}

/** Applies one `PATH=VALUE` to a copy, since an aliased value stands in several places. `null` removes a key. */
export function applyChange(data: unknown, change: string): Changed {
  const refuse = (message: string): never => {
    throw new InputError([{ source: `--set ${change}`, message }]);
  };
  const equals = change.indexOf('=');
  if (equals < 1) refuse('write PATH=VALUE, such as links.1.bandwidth=2Mbps');
  const steps = change.slice(0, equals).trim().normalize('NFC').split('.');
  if (steps.includes('')) refuse('the path has an empty part; write it like links.1.bandwidth');
  if (steps.at(-1) === RESERVED_KEY) refuse(RESERVED_KEY_PROBLEM);
  const key = PARAMS_KEY.test(steps.join('.')) ? 'params' : steps[steps.length - 1];
  const value = readValue(key, change.slice(equals + 1), refuse);
  const path: (string | number)[] = [];

  const replace = (parent: unknown, rest: readonly string[]): unknown => {
    if (rest.length === 0) return value;
    if (Array.isArray(parent)) {
      const { index, used } = findItem(parent, rest) ?? refuse(noSuchItem(parent, rest[0], path));
      path.push(index);
      const changed = replace(inFull(parent[index], path.at(-2), rest[used]), rest.slice(used));
      return changed === null ? parent.toSpliced(index, 1) : parent.with(index, changed);
    }
    const isTraceFile = path.at(-1) === 'trace' && typeof parent === 'string';
    const object = (isTraceFile ? { file: parent } : longForm(path.at(-1), parent)) ?? {};
    if (!isPlainObject(object)) return refuse(`${path.join('.')} is a single value, and has no "${rest[0]}" within it`);
    path.push(rest[0]);
    const changed = replace(Object.hasOwn(object, rest[0]) ? object[rest[0]] : undefined, rest.slice(1));
    if (changed !== null) return { ...object, [rest[0]]: changed };
    // An absent key stays, without a value, so that the schema can refuse a misspelt one.
    if (!Object.hasOwn(object, rest[0])) return { ...object, [rest[0]]: undefined };
    return Object.fromEntries(Object.entries(object).filter(([key]) => key !== rest[0]));
  };
  return { data: replace(data, steps), path };
}

/** A value as `--set` reads it. Text is quoted only where it would read as something else. */
export function spelled(value: unknown): string {
  // JSON would write these as null, which removes a key.
  if (typeof value === 'number' && !Number.isFinite(value)) return stringify(value).trim();
  const plain = /^(?!(true|false|null)$)([a-z][\w./-]*|[\d.]+[a-z]+|[\d.]+%)$/i;
  return typeof value === 'string' && plain.test(value) ? value : JSON.stringify(value);
}

function readValue(key: string, text: string, refuse: (message: string) => never): unknown {
  if (text.trim() === '') refuse('the value is missing; write null to remove a key');
  // Only lists, mappings and quoted text are YAML: a name may hold ": " or "#".
  const isBareText = !/^\s*(["'[{]|[\w.+-]+\s*$)/.test(text);
  if (isBareText) return text.trim().normalize('NFC');
  try {
    const document = new YamlDocument(`${JSON.stringify(key)}: ${text.normalize('NFC')}`, '');
    if (document.problems.length > 0) throw new InputError(document.problems);
    return Object.values(document.data as object)[0];
  } catch (error) {
    if (error instanceof InputError) refuse(error.problems[0].message);
    throw error;
  }
}

/** A host given by its name alone can be given a count, and a station its settings. */
function inFull(item: unknown, list: unknown, key: string | undefined): unknown {
  if (typeof item !== 'string' || key === undefined) return item;
  return list === 'stations' ? { hosts: item } : key === 'count' ? { name: item } : item;
}

const nameOf = (item: unknown): unknown =>
  isPlainObject(item) ? (item.name ?? item.protocol ?? item.accessPoint ?? item.hosts) : item;

/** By name, which may hold dots, or else by index. */
function findItem(list: readonly unknown[], steps: readonly string[]): { index: number; used: number } | undefined {
  if (/^\d+$/.test(steps[0]) && Number(steps[0]) < list.length) return { index: Number(steps[0]), used: 1 };
  for (let used = steps.length; used > 0; used--) {
    const index = list.findIndex((item) => nameOf(item) === steps.slice(0, used).join('.'));
    if (index >= 0) return { index, used };
  }
  return undefined;
}

function noSuchItem(list: readonly unknown[], step: string, path: Path): string {
  const names = list.map(nameOf).filter((name) => typeof name === 'string');
  const indexes = list.length === 0 ? 'it is empty' : `its indexes run from 0 to ${list.length - 1}`;
  const advice = names.length > 0 && !/^\d+$/.test(step) ? suggest(step, names) : indexes;
  return `${path.join('.')} has no "${step}"; ${advice}`;
}
