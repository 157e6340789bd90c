import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { importTopology } from '../../scenario/import/import-topology.ts';
import { describedSpeed } from '../../scenario/import/link-speed.ts';
import { layercast, ROOT, scenarioFile } from '../support/cli.ts';
import { simulate } from '../support/simulate.ts';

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
  const namesIn = ({ routers }) => routers.map((router) => router.name ?? router);
  expect(namesIn(scenario)).toEqual(['Quito', 'Macapá', 'Quito 2', 'São Tomé, [east]: #1', 'source', 'true', 'node 6']);
  expect(scenario.hosts[0]).toBe('source 2');
  expect(namesIn((await imported(triangle)).scenario)).toEqual(['Zürich', 'Genève & Vaud', 'Lugano <&amp;>']);
});

test('a router keeps its coordinates, for the drawing', async () => {
  const { routers } = (await imported(islands)).scenario;
  expect(routers.slice(0, 2)).toEqual([
    { name: 'Quito', place: [0, -78.5] },
    { name: 'Macapá', place: [0, -51.5] },
  ]);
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
      /attributes of nodes that are left out: graphics/,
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
  ['3x155Mbps', 465e6],
  ['8*10Gb/s', 80e9],
  ['2 × 10GE', 20e9],
  ['10Gx2', 20e9],
  ['2.5 Gbps x 4', 10e9],
  ['STM-16x4', 9953.28e6],
  ['2xOC-12', 1244.16e6],
  ['4xE1', 8.192e6],
  ['4800 bit/s', 4800],
  ['2,5 Gbit/s', 2.5e9],
  ['34M', 34e6],
  ['10 Gigabit Ethernet', 10e9],
  ['Fast Ethernet', 100e6],
  ['10G to Phoenix 2', 10e9],
])('the label %s means %d b/s', (label, speed) => {
  const { each, circuits } = describedSpeed(label);
  expect(each * circuits).toBe(speed);
});

test('a label whose number is no speed means none', () => {
  expect(describedSpeed('Route 66')).toBeUndefined();
});

const pair = (edges, graph = '', node = '') => `graph [ ${graph} node [ id 1 ${node} ] node [ id 2 ${node} ]
  ${[edges]
    .flat()
    .map((edge) => `edge [ source 1 target 2 ${edge} ]`)
    .join(' ')} ]`;
const bothWays = (rate) => ({ loss: { rate }, reverse: { loss: { rate } } });

test.for([
  [
    "Shadow's",
    pair('latency "30 ms" jitter "2 ms" packet_loss 0.07'),
    { delay: '30ms', jitter: '2ms', ...bothWays('7%') },
  ],
  [
    "Mininet's",
    pair('bw 15 loss 2 max_queue_size 200'),
    { bandwidth: '15Mbps', queue: { limit: 200 }, ...bothWays('2%') },
  ],
  [
    'units in names',
    pair('Bandwidth_kbps 512 delayMs 7 loss_pct 0.5'),
    { bandwidth: '512kbps', delay: '7ms', ...bothWays('0.5%') },
  ],
  [
    "the graph's units",
    pair('capacity 40 delay 3 buffer 80', 'capacity_unit "Gbps" delay_unit "us" buffer_unit "packets"'),
    { bandwidth: '40Gbps', delay: '3us', queue: { limit: 80 } },
  ],
  ["an edge's own unit", pair('capacity 4 capacity_unit "kbps"'), { bandwidth: '4kbps' }],
  ['a distance before coordinates', pair('dist 60', '', 'lat 1 lon 1'), { delay: '300us' }],
  ['a length with its unit', pair('length 500000', 'distance_unit "m"'), { delay: '2.5ms' }],
  ['a delay of zero', pair('delay 0'), { delay: '100us' }],
  ['counted circuits', pair('LinkSpeedRaw 1e9 LinkLabel "2x1Gbps"'), { bandwidth: '2Gbps' }],
  ['a multiplied bandwidth', pair('bandwidth "3x10G"'), { bandwidth: '30Gbps' }],
  [
    'parallel losses and queues',
    pair(['bw 1 loss 8 queue 10', 'bw 3 loss 0 queue 30']),
    { bandwidth: '4Mbps', queue: { limit: 40 }, ...bothWays('2%') },
  ],
])('attributes are carried over: %s', async ([, text, expected]) => {
  const { link, warnings } = await imported(text);
  expect(link('node 1', 'node 2')).toMatchObject(expected);
  expect(warnings.join()).not.toMatch(/left out|ignored/);
});

test("Gephi's edge label names a speed, and Shadow's host speeds go to the example's hosts", async () => {
  const xml = `<graphml><key id="l" for="edge" attr.name="Edge Label"/><graph><node id="a"/><node id="b"/>
    <edge source="a" target="b"><data key="l">34 Mbps</data></edge></graph></graphml>`;
  expect((await imported(xml)).link('a', 'b').bandwidth).toBe('34Mbps');
  const { link } = await imported(pair('', '', 'host_bandwidth_up "2 Mbit" host_bandwidth_down "16 Mbit"'));
  expect(link('source', 'node 1')).toMatchObject({ bandwidth: '2Mbps', reverse: { bandwidth: '16Mbps' } });
  expect(link('node 2', 'viewer-1')).toMatchObject({ bandwidth: '16Mbps', reverse: { bandwidth: '2Mbps' } });
});

test.each(['cost 12.5', 'weight 12.5', 'IGP_Metric "12.5"'])('an edge keeps its %s as the cost', async (attribute) => {
  expect((await imported(pair(attribute))).link('node 1', 'node 2').cost).toBe(12.5);
});

test('opposite edges keep their own costs, parallel ones the least, and a cost of 0 is none', async () => {
  const edge = (source, target, cost) => `edge [ source ${source} target ${target} cost ${cost} ]`;
  const edges = [edge(1, 2, 7), edge(1, 2, 5), edge(2, 1, 1), edge(2, 3, 0)];
  const { link, warnings } = await imported(
    `graph [ directed 1 node [ id 1 ] node [ id 2 ] node [ id 3 ] ${edges.join(' ')} ]`,
  );
  expect(link('node 1', 'node 2')).toMatchObject({ cost: 5, reverse: { cost: 1 } });
  expect(link('node 2', 'node 3')).not.toHaveProperty('cost');
  expect(warnings).toEqual(expect.arrayContaining([expect.stringMatching(/costs .* are ignored.*cost "0"/)]));
});

test('each attribute that is left is named, and bytes are not taken for bits or packets', async () => {
  const { link, warnings } = await imported(
    pair('colour 3 speed_MBps 5 buffer 64000 delay_min 2 queue2 7', 'Year 2020', 'City "X"'),
  );
  expect(link('node 1', 'node 2')).toEqual({ from: 'node 1', to: 'node 2', bandwidth: '1Gbps', delay: '10ms' });
  expect(warnings.slice(-4)).toEqual([
    expect.stringMatching(/queue sizes .* are ignored.*buffer "64000"/),
    'attributes of edges that are left out: colour, speed_MBps, delay_min, queue2',
    'attributes of nodes that are left out: City',
    'attributes of the graph that are left out: Year',
  ]);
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
  ['gzip', (text) => gzipSync(text)],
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
