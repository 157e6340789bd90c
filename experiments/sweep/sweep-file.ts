import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import * as z from 'zod';
import { InputError, type Problem } from '../../core/errors.ts';
import { isPlainObject } from '../../core/value.ts';
import { bundledScenarios, bundledSweeps, findScenario } from '../../scenario/bundled-scenarios.ts';
import { decodeText } from '../../scenario/decode-text.ts';
import { spelled } from '../../scenario/input/apply-change.ts';
import { Findings, type Path } from '../../scenario/input/findings.ts';
import { validate } from '../../scenario/input/validate.ts';
import { YamlDocument } from '../../scenario/input/yaml-document.ts';
import { LIMITS } from '../../scenario/limits.ts';
import { readFile, unpack } from '../../scenario/read-file.ts';
import { suggest } from '../../scenario/suggest.ts';
import { type Amendment, amended, type Change, changeOf, DEFAULT_SEEDS, type Place, type Sweep } from './sweep.ts';

const changes = z.record(z.string(), z.unknown());
const cases = z.union([z.array(z.unknown()).min(1), z.record(z.string(), changes)], {
  error: 'expected a list of values, such as [10ms, 100ms], or named cases',
});
const amendment = z.strictObject({
  set: changes.optional(),
  vary: z.record(z.string(), cases).optional(),
  seeds: z.int().min(1).optional(),
});
const sweepSchema = z.strictObject({
  version: z.literal(1, 'this release reads version 1; a later one needs a later release').optional(),
  name: z.string().min(1).max(LIMITS.nameLength).optional(),
  description: z.string().optional(),
  scenario: z.union([z.string().min(1), changes], { error: "expected a scenario's name, its path, or its keys" }),
  compared: z.array(z.string()).min(1).optional(),
  shownLinks: z.array(z.string()).default([]),
  ...amendment.shape,
  series: z.boolean().default(false),
  quick: amendment.optional(),
});

export function readDocument(path: string): YamlDocument {
  return new YamlDocument(decodeText(unpack(readFile(path, LIMITS.scenarioBytes), path), path).text, path);
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

function findSweep(fileOrName: string): string {
  if (isFile(fileOrName) || /[./\\]/.test(fileOrName)) return findScenario(fileOrName);
  const bundled = new Map([...bundledScenarios(), ...bundledSweeps()]);
  const path = bundled.get(fileOrName.toLowerCase());
  if (path !== undefined || existsSync(fileOrName)) return path ?? findScenario(fileOrName);
  const advice = suggest(fileOrName, [...bundled.keys()]);
  throw new InputError(`no file, bundled scenario or bundled sweep is called "${fileOrName}"; ${advice}`);
}

/** A sweep file, or a scenario with nothing varied yet; either may be a bundled one's name. */
export function openSweep(fileOrName: string): Sweep {
  const path = findSweep(fileOrName);
  const document = readDocument(path);
  const name = basename(path, extname(path));
  const { data } = document;
  if (isPlainObject(data) && ('scenario' in data || ('vary' in data && !('links' in data)))) {
    return readSweep(document, name);
  }
  return { name, scenario: path, shownLinks: [], set: [], vary: [], seeds: DEFAULT_SEEDS, series: false };
}

function readSweep(document: YamlDocument, fileName: string): Sweep {
  const findings = new Findings();
  const file = validate(sweepSchema, document.data, findings);
  const problems = findings.errors.map((finding) =>
    document.locate({ ...finding, message: `${finding.path.join('.')}: ${finding.message}` }),
  );
  if (!file || document.problems.length > 0) throw new InputError([...document.problems, ...problems]);

  const { name = fileName, description, compared, series } = file;
  const scenario = scenarioOf(document, file.scenario, name);
  const shownLinks = file.shownLinks.map((link, index) => ({
    name: link,
    place: placeIn(document, ['shownLinks', index]),
  }));
  const bare = { name, description, scenario, compared, shownLinks, series, set: [], vary: [], seeds: DEFAULT_SEEDS };
  const sweep = amended(bare, readAmendment(document, file, []));
  return { ...sweep, quick: file.quick && readAmendment(document, file.quick, ['quick']) };
}

function scenarioOf(document: YamlDocument, scenario: string | object, name: string): Sweep['scenario'] {
  const folder = dirname(document.source);
  if (typeof scenario !== 'string') {
    // A scenario's messages start with the path of the mistake.
    const locate = ({ message }: Problem): Problem =>
      document.locate({ path: ['scenario', ...message.split(': ')[0].split('.')], message });
    return { data: { name, ...scenario }, folder, locate };
  }
  const beside = resolve(folder, scenario.replaceAll('\\', '/'));
  const path = isFile(beside) ? beside : bundledScenarios().get(scenario.toLowerCase());
  if (path !== undefined) return path;
  const message = `scenario: "${scenario}" is neither a file beside this one nor a bundled scenario`;
  throw new InputError([document.locate({ path: ['scenario'], message })]);
}

function placeIn(document: YamlDocument, path: Path): Place {
  const { source, line, column } = document.locate({ path, message: '' });
  return { source, line, column };
}

function readAmendment(document: YamlDocument, section: z.output<typeof amendment>, base: Path): Amendment {
  const placeOf = (...path: Path): Place => placeIn(document, [...base, ...path]);
  const changesOf = (values: Record<string, unknown>, ...path: Path): Change[] =>
    Object.entries(values).map(([key, value]) => changeOf(key, spelled(value), placeOf(...path, key)));
  const vary = Object.entries(section.vary ?? {}).map(([name, values]) => ({
    name,
    place: placeOf('vary', name),
    cases: Array.isArray(values)
      ? values.map((value, index) => ({
          label: typeof value === 'string' ? value : spelled(value),
          changes: [changeOf(name, spelled(value), placeOf('vary', name, index))],
        }))
      : Object.entries(values).map(([label, set]) => ({ label, changes: changesOf(set, 'vary', name, label) })),
  }));
  return { set: changesOf(section.set ?? {}, 'set'), vary, seeds: section.seeds };
}
