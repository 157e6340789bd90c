import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadScenario } from '../scenario/load-scenario.ts';
import { scenarioFile, scratchFolder } from './support/cli.ts';

const YAML = `name: café
duration: 2min
routers: [Zürich]
hosts: [señor, œil]
links:
  - { from: señor, to: Zürich, bandwidth: 1.5Mbps, delay: 10ms }
  - { from: Zürich, to: œil, bandwidth: 1.5Mbps, delay: 10ms, queue: { type: red }, loss: { rate: 5% } }
sessions:
  - { protocol: tcp, sender: señor, receivers: [œil], params: { variant: reno } }
`;
const JSON_TEXT = JSON.stringify(parse(YAML), null, '\t');

const ENCODINGS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16, little-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16, big-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('œ', '\x9c'), 'latin1'),
  'decomposed accents': (text) => text.normalize('NFD'),
  'blank lines at the end': (text) => `${text}\n\n  \n`,
};

const resolved = (content, name) => loadScenario(scenarioFile(content, name)).bundle.resolved;

test.for(Object.keys(ENCODINGS))('YAML, JSON and a trace saved with %s read as the clean files do', (name) => {
  const save = ENCODINGS[name];
  expect(resolved(save(YAML))).toEqual(resolved(YAML));
  expect(resolved(save(JSON_TEXT), 'scenario.json')).toEqual(resolved(YAML));
  const folder = scratchFolder();
  writeFileSync(join(folder, 'cell.trace'), save('1\n1\n20\n'));
  const { network } = loadScenario(parse(YAML), { folder, set: ['links.0.trace=cell.trace'] });
  expect([...network.links[0].phases[0].trace]).toEqual([1e6, 1e6, 20e6]);
});

test.for([
  ['1.5Mbps', '1.5 Mb/s'],
  ['1.5Mbps', '1500kbit'],
  ['1.5Mbps', '1.5mbps'],
  ['1.5Mbps', '1500\u00a0Kbps'],
  ['2min', '120 S'],
  ['10ms', '10000µs'],
  ['5%', '0.05'],
  ['5%', '5 %'],
  ['tcp', 'TCP'],
  ['reno', 'Reno'],
  ['red', 'RED'],
  ['links:', '# The wires\nevents:\nlinks: # two of them'],
  ['name:', '---\nname:'],
])('%s may be written %j', ([clean, other]) => {
  expect(resolved(YAML.replaceAll(clean, other))).toEqual(resolved(YAML));
});

test('anchors, aliases and merges read as what they stand for, and --set changes one use alone', () => {
  const text = YAML.replace('- { from: señor', '- &wire { from: señor').replace(
    /(œil), bandwidth: 1.5Mbps, delay: 10ms/,
    '$1, <<: *wire',
  );
  expect(text).toContain('*wire');
  expect(resolved(text)).toEqual(resolved(YAML));
  const { network } = loadScenario(scenarioFile(text), { set: ['links.0.delay=1ms'] });
  expect(network.links.map(({ phases }) => phases[0].delay)).toEqual([1e6, 1e6, 10e6, 10e6]);
});

test.for(['東京', 'Москва', 'القاهرة', '007', '1.10', 'true', 'constructor', '__proto__'])(
  'a router may be called %s',
  (name) => {
    expect(loadScenario(scenarioFile(YAML.replaceAll('Zürich', name))).network.nodes[0].name).toBe(name);
  },
);

test('one byte in a legacy code page leaves the UTF-8 around it alone', () => {
  const mixed = Buffer.concat([Buffer.from('# r\xe9seau\n', 'latin1'), Buffer.from(YAML)]);
  expect(resolved(mixed)).toEqual(resolved(YAML));
});
