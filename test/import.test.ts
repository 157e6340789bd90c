import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { importTopology } from '../scenario/import/import-topology.ts';
import { labelledSpeed } from '../scenario/import/link-speed.ts';
import { layercast, ROOT, scenarioFile } from './support/cli.ts';
import { simulate } from './support/simulate.ts';

const pathOf = (name: string) => join(ROOT, 'test/topologies', name);
const islands = readFileSync(pathOf('islands.gml'), 'utf8');
const triangle = readFileSync(pathOf('triangle.graphml'), 'utf8');

async function imported(content: string | Uint8Array, fallbacks = {}) {
  const { yaml, warnings } = await importTopology(Buffer.from(content), 'net.txt', fallbacks);
  const scenario = parse(yaml);
  const link = (from, to) => scenario.links.find((candidate) => candidate.from === from && candidate.to === to);
  return { scenario, link, warnings: warnings.map(({ message }) => message) };
}

test.each(['islands.gml', 'triangle.graphml'])('the command prints %s as a scenario that runs', async (name) => {
  const { status, stdout, stderr } = await layercast(['import', pathOf(name)]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning: .*derived from distance/m);
  const { summary } = simulate(scenarioFile(stdout));
  expect(summary.receivers.map(({ level }) => level)).toEqual([5, 4, 3]);
});

test('labels become names of their own, whatever they hold', async () => {
  const { scenario } = await imported(islands);
  expect(scenario.routers).toEqual(['Quito', 'Macapá', 'Quito 2', 'São Tomé, [east]: #1', 'source', 'true', 'node 6']);
  expect(scenario.hosts[0]).toBe('source 2');
  expect((await imported(triangle)).scenario.routers).toEqual(['Zürich', 'Genève & Vaud', 'Lugano <&amp;>']);
});

test('a delay is the great circle at 200 km a millisecond, with a floor', async () => {
  const { link } = await imported(islands);
  // The Earth is 40,030 km round: 27 degrees of the equator are 3,002 km, and the way to the pole is 10,008 km.
  expect(link('Quito', 'Macapá').delay).toBe('15.01ms');
  expect(link('Quito', 'source').delay).toBe('50.04ms');
  expect(link('Quito', 'Quito 2').delay).toBe('100us');
  expect(link('true', 'node 6')).toMatchObject({ bandwidth: '2Mbps', delay: '3ms' });
});

test('parallel edges add up, and an edge that says nothing gets the median or the flag', async () => {
  const { link } = await imported(islands);
  expect(link('Quito', 'Macapá').bandwidth).toBe('12.48832Gbps');
  expect(link('Macapá', 'São Tomé, [east]: #1')).toMatchObject({ bandwidth: '1Gbps', delay: '15.01ms' });
  const flagged = await imported(islands, { bandwidth: 5e6, delay: 7e6 });
  expect(flagged.link('Macapá', 'São Tomé, [east]: #1')).toMatchObject({ bandwidth: '5Mbps', delay: '7ms' });
});

test('each thing assumed has its warning', async () => {
  expect((await imported(islands)).warnings).toEqual(
    [
      /label was taken.*1: Quito 2/,
      /to itself.*1: Quito 2/,
      /"OC48\/STM16" as 2.48832Gbps; "155 Mbps leased" as 155Mbps/,
      /without a speed get 1Gbps.*--bandwidth/,
      /derived from distance/,
      /shortest delay/,
      /without a delay or coordinates.*--delay/,
      /parallel edges.*1: Quito – Macapá/,
      /no path.*2: true; node 6/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('a number without its unit, or a place off the globe, is reported and not guessed at', async () => {
  const { link, warnings } = await imported(
    'graph [ node [ id 1 lat 95 lon 0 ] node [ id 2 ]\n edge [ source 1 target 2 bandwidth 100 delay 5 ] ]',
  );
  expect(link('node 1', 'node 2')).toMatchObject({ bandwidth: '1Gbps', delay: '10ms' });
  expect(warnings.join('\n')).toMatch(/node 1 on line 1[^]*"100" on line 2[^]*"5" on line 2/);
});

test.each([
  ['OC-192c', 9953.28e6],
  ['STM-4', 622.08e6],
  ['10GE', 10e9],
  ['2.5 Gbit/s', 2.5e9],
  ['DS-3', 44.736e6],
  ['E1', 2.048e6],
])('the label %s means %d b/s', (label, speed) => {
  expect(labelledSpeed(new Map([['linklabel', label]]))?.speed).toBe(speed);
});

test('a label whose number is no speed means none', () => {
  expect(labelledSpeed(new Map([['linklabel', 'Route 66']]))).toBeUndefined();
});

test("GraphML's data goes by the names that its keys declare, with their defaults", async () => {
  const { scenario, link } = await imported(triangle);
  expect(link('Zürich', 'Genève & Vaud').bandwidth).toBe('2.5Gbps');
  expect(link('Lugano <&amp;>', 'Zürich').bandwidth).toBe('100Mbps');
  const renumbered = triangle.replace(/"d(\d)"/g, (_, id) => `"d${3 - id}"`);
  expect((await imported(renumbered)).scenario).toEqual(scenario);
});

test("yEd's drawn labels and groups of nodes are read", async () => {
  const node = (id, label, inner = '') =>
    `<node id="${id}"><data key="g"><y:ShapeNode><y:NodeLabel>${label}</y:NodeLabel></y:ShapeNode></data>${inner}</node>`;
  const graph = `<graph>${node('n0', 'site', `<graph>${node('n0::n0', 'inner')}</graph>`)}</graph>`;
  expect((await imported(`<graphml xmlns:y="y">${graph}</graphml>`)).scenario.routers).toEqual(['site', 'inner']);
});

test('opposite edges of a directed graph are the two directions of one link', async () => {
  const { link } = await imported(`graph [ directed 1 node [ id 1 ] node [ id 2 ]
    edge [ source 1 target 2 speed "8Mbps" delay "2ms" ] edge [ source 2 target 1 speed "1Mbps" delay "2ms" ] ]`);
  expect(link('node 1', 'node 2')).toMatchObject({ bandwidth: '8Mbps', reverse: { bandwidth: '1Mbps' } });
});

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows line ends', (text) => text.replaceAll('\n', '\r\n')],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['decomposed accents', (text) => text.normalize('NFD')],
  ['blank lines around it', (text) => `\n\n${text}\n\n`],
])('a file saved with %s gives the same scenario', async (_, save) => {
  for (const text of [islands, triangle]) {
    expect((await imported(save(text))).scenario).toEqual((await imported(text)).scenario);
  }
});

test('the code page that an XML file declares is the one used', async () => {
  const xml = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="\xa3\xf3d\xbc"/></graph></graphml>';
  const { scenario, warnings } = await imported(Buffer.from(xml, 'latin1'));
  expect(scenario.routers).toEqual(['Łódź']);
  expect(warnings).toEqual([]);
});
