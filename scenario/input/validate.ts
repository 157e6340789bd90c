import * as z from 'zod';
import { readBytes, readNumber, withCommas } from '../../core/units.ts';
import { LIST_FORM } from '../loss-schema.ts';
import { queueTypesWith } from '../queue-schema.ts';
import { nearest, suggest } from '../suggest.ts';
import type { Findings, Path } from './findings.ts';
import { valueAt, withValueAt } from './value-at.ts';

type Issue = z.core.$ZodIssue;

const KINDS: Readonly<Record<string, string>> = {
  object: 'keys and values, such as { key: value }',
  record: 'keys and values, such as { key: value }',
  array: 'a list, such as [a, b]',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

function shown(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'keys and values';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

const bound = (limit: number | bigint): string => (Number.isInteger(limit) ? withCommas(Number(limit)) : String(limit));

/** Our wording, for the issues that a schema does not word itself. */
function word(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing; add it';
  switch (issue.code) {
    case 'invalid_type':
      if (issue.expected === 'number' && typeof issue.input === 'string' && /^[\d.]+,\d/.test(issue.input)) {
        const reading = readNumber(issue.input);
        if ('problem' in reading) return reading.problem;
      }
      return `expected ${KINDS[issue.expected] ?? issue.expected}, but found ${shown(issue.input)}`;
    case 'invalid_value':
      return `${shown(issue.input)} is not known; ${suggest(String(issue.input), issue.values.map(String))}`;
    case 'too_small':
      if (issue.origin === 'array' || issue.origin === 'string') {
        return issue.minimum === 1 ? 'must not be empty' : `needs a length of at least ${issue.minimum}`;
      }
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${bound(issue.minimum)}`;
    case 'too_big':
      if (issue.origin === 'array' || issue.origin === 'string')
        return `is longer than the limit of ${bound(issue.maximum)}`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${bound(issue.maximum)}`;
    case 'invalid_union': {
      const { discriminator, options = [] } = issue as { discriminator?: string; options?: unknown[] };
      if (discriminator === undefined) return `${shown(issue.input)} does not fit here`;
      const given = (issue.input as Record<string, unknown>)[discriminator];
      const advice = suggest(String(given ?? ''), options.filter((option) => option !== undefined).map(String));
      return `${given === undefined ? 'is missing' : `${shown(given)} is not known`}; ${advice}`;
    }
    case 'unrecognized_keys':
      // Carries the known keys to `record`, since a finished issue has lost its schema.
      return JSON.stringify(Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {}));
    default:
      return undefined;
  }
}

/** Of a union's branches, only the one that the value's kind matches has anything useful to say. */
function flatten(issues: readonly Issue[], base: Path): { issue: Issue; path: Path }[] {
  return issues.flatMap((issue) => {
    const path = [...base, ...(issue.path as Path)];
    const isOtherKind = (branch: Issue[]): boolean =>
      branch.some(
        ({ code, path: inner }) => inner.length === 0 && (code === 'invalid_type' || code === 'invalid_union'),
      );
    const branch = issue.code === 'invalid_union' ? issue.errors.find((errors) => !isOtherKind(errors)) : undefined;
    return branch ? flatten(branch, path) : [{ issue, path }];
  });
}

function record(issues: readonly Issue[], base: Path, findings: Findings): void {
  const flat = flatten(issues, base);
  const misspelt = new Set<string>();
  for (const { issue, path } of flat) {
    if (issue.code !== 'unrecognized_keys') continue;
    const known = issue.message.startsWith('[') ? (JSON.parse(issue.message) as string[]) : [];
    for (const key of issue.keys) {
      const owners = path.at(-1) === 'queue' && !base.includes('params') ? queueTypesWith(key) : [];
      if (owners.length > 0) {
        const message = `this type of queue has no ${key}, which is a key of ${owners.join(', ')}; remove it, or change type`;
        findings.error([...path, key], message, true);
        continue;
      }
      if (key === 'packets' && path.at(-1) === 'loss' && !base.includes('params')) {
        misspelt.add([...path, 'rate'].join('.'));
        findings.error([...path, key], `needs its type; ${LIST_FORM}`, true);
        continue;
      }
      misspelt.add([...path, nearest(key, known)].join('.'));
      const advice = /\S:\S/.test(key)
        ? 'put a space after the colon'
        : suggest(
            key,
            known.filter((name) => name !== '$schema'),
          );
      findings.error([...path, key], `unknown key; ${advice}`, true);
    }
  }
  for (const { issue, path } of flat) {
    // A misspelt key is one mistake, not also a missing key.
    const isEcho = issue.message.startsWith('is missing') && misspelt.has(path.join('.'));
    if (issue.code !== 'unrecognized_keys' && !isEcho) findings.error(path, issue.message);
  }
}

/** The parsed value, or undefined with the reasons added to `findings` under `base`. */
export function validate<Output>(
  schema: z.ZodType<Output>,
  data: unknown,
  findings: Findings,
  base: Path = [],
): Output | undefined {
  const result = parse(schema, data);
  if (result.success) return result.data;
  record(result.error.issues, base, findings);
  return undefined;
}

/** As `validate`, but where the schema wants a number or a truth value, text that spells one will do. */
export function validateAsTyped<Output>(
  schema: z.ZodType<Output>,
  data: unknown,
  findings: Findings,
  base: Path = [],
): Output | undefined {
  const result = parse(schema, data);
  if (result.success) return result.data;
  const copies = new Set<unknown>();
  const mended = flatten(result.error.issues, []).reduce((sofar, { issue, path }) => {
    const meant = meantBy(valueAt(sofar, path), issue, path);
    return meant === undefined ? sofar : withValueAt(sofar, path, meant, copies);
  }, data);
  return validate(schema, mended, findings, base);
}

function parse<Output>(schema: z.ZodType<Output>, data: unknown): z.ZodSafeParseResult<Output> {
  // A scenario is parsed once, so compiling the schema would cost more than it saves.
  return z.safeParse(schema, data, { error: word, jitless: true });
}

function meantBy(text: unknown, issue: Issue, path: Path): number | boolean | undefined {
  if (typeof text !== 'string') return undefined;
  const expected = issue.code === 'invalid_value' ? typeof issue.values[0] : 'expected' in issue && issue.expected;
  const isUnion = issue.code === 'invalid_union';
  if (expected === 'boolean' || isUnion) {
    if (/^(true|yes|on)$/i.test(text)) return true;
    if (/^(false|no|off)$/i.test(text)) return false;
  }
  if (expected !== 'number' && !isUnion) return undefined;
  const key = String(path.at(-1));
  const counts = /^(limit|burst|maxWindow|initialWindow|m..Threshold)$/.test(key) ? 'packets' : undefined;
  const reading =
    key === 'limitBytes' || key === 'size'
      ? readBytes(text)
      : readNumber(text, /^(packetSize|quantum)$|Bytes$/.test(key) ? 'bytes' : counts);
  return 'value' in reading ? reading.value : undefined;
}
