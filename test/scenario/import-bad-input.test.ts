import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { InputError } from '../../core/errors.ts';
import { importTopology } from '../../scenario/import/import-topology.ts';
import { LIMITS } from '../../scenario/limits.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { layercast, ROOT, scenarioFile } from '../support/cli.ts';

const sample = (name: string) => readFileSync(join(ROOT, 'test/topologies', name), 'utf8');
const importing = (text: string) => importTopology(Buffer.from(text), 'net');

test.each([
  ['', 'net: there is no graph'],
  ['graph [ ]', 'net: its graph has no nodes'],
  ['graph [\n node [\n id 1\n]', 'net:1: this [ is never closed'],
  ['graph [ ]\n]', 'net:2: this ] closes nothing'],
  ['graph [\n node [ label Paris id 1 ] ]', 'net:2: "label" needs a value'],
  ['graph [\n node [ label "a ]\n node [ label "b" ] ]', 'the text on line 2 may lack its closing "'],
  ['graph [\n node [ label "a" ] ]', 'net:2: this node has no id'],
  ['graph [ node [ id 1 ]\n node [ id 1 ] ]', 'net:2: an earlier node also has the id "1"'],
  ['graph [ node [ id 1 ]\n\n edge [ source 1 target 7 ] ]', 'net:3: this edge names "7", and no node has that id'],
  ['<graphml>\n<graph>\n<node id="a">\n</graph></graphml>', 'net:4: this is not well-formed XML'],
  ['<graphml><graph>\n<node id="a"/>\n<edge source="a"/></graph></graphml>', 'net:3: this <edge> has no target'],
  ['<html></html>', 'net: there is no <graphml>'],
  ['<!DOCTYPE g [\n<!ENTITY a "b">]><graphml/>', 'net:2: entity declarations are not read'],
])('%j is refused with its place', async (text, message) => {
  await expect(importing(text)).rejects.toThrow(message);
});

test('deep nesting is refused', async () => {
  await expect(importing('graph [ '.repeat(100_000))).rejects.toThrow('nested past the limit of 32');
  await expect(importing('<a>'.repeat(20_000) + '</a>'.repeat(20_000))).rejects.toThrow('nested past the limit of 32');
});

test.each([
  ['a file past the size limit', () => [scenarioFile(' '.repeat(LIMITS.scenarioBytes + 1))], 'limit of 16 MB'],
  ['a missing file', () => ['nowhere.gml'], 'cannot read nowhere.gml: no such file'],
  ['a rate without a unit', () => ['net.gml', '--bandwidth', '100'], '100 has no unit'],
  ['a delay of zero', () => ['net.gml', '--delay', '0ms'], 'above zero'],
])('the command ends with status 2 and prints no scenario for %s', async (_, args, message) => {
  const { status, stdout, stderr } = await layercast(['import', ...args()]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
});

async function expectScenarioOrClearError(text: string) {
  const outcome = await importing(text).catch((error) => error);
  if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
  else expect(loadScenario(parse(outcome.yaml)).network.sessions).toHaveLength(1);
}

const WORDS = 'graph node edge id source target label [ ] " # \n 1 -2.5e3 NaN &#0; &#xd800; < > / = & __proto__'.split(
  ' ',
);
const fragment = fc.oneof(fc.constantFrom(...WORDS), fc.string({ unit: 'binary', maxLength: 4 }));

test('any run of GML tokens gives a scenario or a clear error', async () => {
  const soup = fc.array(fragment, { maxLength: 40 }).map((words) => words.join(' '));
  await fc.assert(fc.asyncProperty(soup, expectScenarioOrClearError), { numRuns: 500 });
});

test.each(['islands.gml', 'triangle.graphml'])('a damaged %s gives a scenario or a clear error', async (name) => {
  const whole = sample(name);
  const edit = fc.tuple(fc.noBias(fc.nat(whole.length)), fc.nat(6), fragment);
  const damaged = fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), whole));
  await fc.assert(fc.asyncProperty(damaged, expectScenarioOrClearError), { numRuns: 400 });
});

test('any labels give a scenario that loads', async () => {
  const tricky = fc.constantFrom('null', 'No', '1e3', '~', 'a: b', '- a', 'viewer-1', 'viewer', 'a 2', 'a', '*a', '');
  const labels = fc.array(fc.oneof(tricky, fc.string({ unit: 'binary' })), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(labels, async (texts) => {
      const escape = (text) => Array.from(text, (character) => `&#${character.codePointAt(0)};`).join('');
      const nodes = texts.map((text, id) => `node [ id ${id} label "${escape(text)}" ] edge [ source 0 target ${id} ]`);
      const { yaml } = await importing(`graph [ label "${escape(texts[0])}" ${nodes.join('\n')} ]`);
      expect(loadScenario(parse(yaml)).network.nodes).toHaveLength(texts.length + 4);
    }),
  );
});
