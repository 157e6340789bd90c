import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { bundledScenarios } from '../../scenario/bundled-scenarios.ts';
import { scenarioJsonSchema } from '../../scenario/json-schema.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { ROOT } from '../support/cli.ts';

const published = JSON.parse(readFileSync(join(ROOT, 'scenario.schema.json'), 'utf8'));
const validate = new Ajv({ strict: false }).compile(published);
const problemsOf = (scenario) => (validate(scenario) ? [] : validate.errors);
const bundled = (name) => parse(readFileSync(bundledScenarios().get(name), 'utf8'), { merge: true });

test('the published schema is current (`npm run docs` writes it)', () => {
  expect(published).toEqual(JSON.parse(JSON.stringify(scenarioJsonSchema(BUILT_IN_PROTOCOLS))));
});

test('every bundled scenario loads without a warning, and fits the schema as written and as resolved', () => {
  for (const name of bundledScenarios().keys()) {
    const { warnings, bundle } = loadScenario(name, { programs: [] });
    expect(warnings, name).toEqual([]);
    for (const form of [bundled(name), bundle.resolved]) expect(problemsOf(form), name).toEqual([]);
  }
});

test("an editor learns of a misspelt key, also among a protocol's parameters", () => {
  const demo = bundled('demo');
  expect(problemsOf({ ...demo, sead: 2 })).toMatchObject([{ params: { additionalProperty: 'sead' } }]);
  const sessions = [{ ...demo.sessions[0], params: { layer: [] } }];
  expect(problemsOf({ ...demo, sessions })[0]).toMatchObject({ params: { additionalProperty: 'layer' } });
});
