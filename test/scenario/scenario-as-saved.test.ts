import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { scenarioJsonSchema } from '../../scenario/json-schema.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { scenarioFile, scratchFolder } from '../support/cli.ts';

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
  gzip: (text) => gzipSync(text),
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

const fitsSchema = new Ajv({ strict: false }).compile(
  JSON.parse(JSON.stringify(scenarioJsonSchema(BUILT_IN_PROTOCOLS))),
);

test.for([
  ['1.5Mbps', '1.5Mbps', '1.5M'],
  ['1.5Mbps', '1.5Mbps', '1500k'],
  ['1.5Mbps', '1.5Mbps', '1.5 Mb/sec'],
  ['1.5Mbps', '1.5Mbps', '1.5 megabits per second'],
  ['1.5Mbps', '1.5Mbps', '1 500 kb / s'],
  ['1.5Mbps', '1.5Mbps', '"1,500,000bps"'],
  ['1.5Mbps', '1.5Mbps', '"1,5 Mbps"'],
  ['2min', '90s', '1m30s'],
  ['2min', '24h', '1 day'],
  ['{ rate: 5% }', '{ rate: 5% }', '5%'],
  ['{ rate: 5% }', '{ rate: 5% }', '0.05'],
  ['{ rate: 5% }', '{ rate: 0 }', 'none'],
  ['{ type: red }', '{ type: red }', 'RED'],
  ['{ type: red }', '{ limit: 1200 }', '1200'],
  ['{ type: red }', '{ limit: 1200 }', '{ limit: "1200" }'],
  ['{ type: red }', '{ limit: 1200 }', '{ limit: 1200 packets }'],
  ['type: red', 'type: red, gentle: true, weight: 0.01', 'type: red, gentle: yes, weight: "0.01"'],
  ['variant: reno', 'packetSize: 1200, ecn: false', 'packetSize: 1200 bytes, ecn: Off'],
  ['œil]\nlinks', 'œil, { name: c, count: 2 }]\nlinks', 'œil, { name: c, count: "2" }]\nlinks'],
  ['duration', 'seed: 7\nduration', 'seed: "7"\ndescription:\nwarmup:\nduration'],
  ['duration', 'duration', 'x-notes: [a, { b: 1 }]\nduration'],
])('in place of %j, %j may be written %j, also for an editor', ([place, clean, other]) => {
  expect(resolved(YAML.replace(place, other))).toEqual(resolved(YAML.replace(place, clean)));
  fitsSchema(parse(YAML.replace(place, other)));
  expect(fitsSchema.errors).toBeNull();
});

test.for([
  ['0,5ms', 0.5e6],
  ['12,25ms', 12.25e6],
  ['0,125s', 125e6],
  ['1,000,000us', 1e9],
])('a comma that can mean only one thing, as in %s, is read within braces too', ([delay, expected]) => {
  expect(loadScenario(scenarioFile(YAML.replace('10ms', delay))).network.links[0].phases[0].delay).toBe(expected);
});

test('an x- key may hold anchors, and --set reaches into a short form', () => {
  const text = `x-wire: &wire { bandwidth: 1.5Mbps, delay: 10ms }\n${YAML.replace('bandwidth: 1.5Mbps, delay: 10ms', '<<: *wire')}`;
  expect(resolved(text)).toEqual(resolved(YAML));
  const { bundle } = loadScenario(parse(YAML), { set: ['links.0.loss=1%', 'links.0.loss.retries=2'] });
  expect(bundle.resolved.links[0].loss).toEqual({ rate: 0.01, retries: 2 });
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
