// However a run is hosted, its results are the same. Each file in test/digest-cases/ is a case here.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { filesUnder, layercast, ROOT, scratchFolder } from '../support/cli.ts';
import { startNats } from '../support/nats.ts';
import { needNode } from '../support/conda-forge.ts';
import { findProgram, needProgram } from '../support/programs.ts';
import { randomScenario, REPEATABLE_PROTOCOLS } from '../support/random-scenario.ts';
import { outsideRun } from '../support/simulate.ts';
import { startProcess } from '../support/start-process.ts';

const FOLDER = join(ROOT, 'test/digest-cases');
const SEVERAL = ['receiver=2,linkshaper=2', 'router=2,linkshaper=2', 'sender=2,receiver=2,router=2'];
const MANY = 'sender=2,receiver=3,router=3,linkshaper=4';
const OTHER_NODE = process.version.startsWith('v24.') ? 20 : 24;

const hasVideo = (path) => /\bvideo:/.test(readFileSync(path, 'utf8'));
const cases = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => join(FOLDER, name))
  .filter((path) => findProgram('ffmpeg') || !hasVideo(path))
  .map((source) => ({ name: basename(source), source }));
const randomCases = fc.sample(randomScenario, 8).map((source, index) => ({ name: `random ${index}`, source }));
const everyCase = [...cases, ...randomCases];

/** By name: the summary outside `run`, and hashes of every record, series and captured packet. */
async function resultsOf(jobs, node = process.execPath) {
  const running = promisify(execFile)(node, [join(ROOT, 'test/support/print-results.js')], { maxBuffer: 1e8 });
  onTestFinished(() => void running.child.kill('SIGKILL'));
  running.child.stdin.end(JSON.stringify(jobs));
  const results = JSON.parse((await running).stdout);
  return Object.fromEntries(jobs.map(({ name }, index) => [name, results[index]]));
}

let reference;
const inOneProcess = () => (reference ??= resultsOf(everyCase));

async function expectSameResults(jobs, node?) {
  const [results, expected] = await Promise.all([resultsOf(jobs, node), inOneProcess()]);
  for (const { name } of jobs) expect.soft({ ...results[name], workers: 0 }, name).toEqual(expected[name]);
  return Object.values(results).map(({ workers }) => workers);
}

/** Until the test ends. Each loop also stops by itself, should this process be killed. */
function keepEveryCoreBusy() {
  const spin = 'for (const end = Date.now() + 240e3; Date.now() < end; );';
  for (let core = 0; core < availableParallelism(); core++) startProcess(process.execPath, ['-e', spin]);
}

/** What the command writes: the summary, and a hash of each file that does not hold the summary's `run`. */
async function filesOf(args, options?) {
  const out = join(scratchFolder(), 'out');
  const { status, stdout, stderr } = await layercast(['run', ...args, '--json', '--out', out], options);
  expect(status, stderr).toBe(0);
  const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');
  const hashes = filesUnder(out)
    .filter((name) => !['summary.json', 'report.html'].includes(name))
    .map((name) => [name, hashOf(readFileSync(join(out, name)))]);
  return { summary: JSON.parse(stdout), hashes: Object.fromEntries(hashes) };
}

test('the cases cover every protocol that can repeat, video, a trace and capture', async (context) => {
  needProgram(context, 'ffmpeg');
  const results = Object.values(await inOneProcess());
  const covered = results
    .slice(0, cases.length)
    .flatMap(({ summary }) => summary.sessions.map(({ protocol }) => protocol));
  expect(covered).toEqual(expect.arrayContaining(REPEATABLE_PROTOCOLS));
  expect(cases.some(({ source }) => /\btrace:/.test(readFileSync(source, 'utf8')))).toBe(true);
  expect(results.some(({ payloadBytes }) => payloadBytes > 0)).toBe(true);
  for (const { packetHops } of results) expect(packetHops).toBeGreaterThan(0);
  for (const { captured } of results.slice(0, cases.length)) expect(captured).toBeGreaterThan(0);
});

test('another seed changes the digest of every case', async () => {
  const expected = await inOneProcess();
  const reseeded = await resultsOf(cases.map((job) => ({ ...job, seed: expected[job.name].summary.seed + 1 })));
  for (const { name } of cases)
    expect.soft(reseeded[name].summary.digest, name).not.toBe(expected[name].summary.digest);
});

test(`Node ${OTHER_NODE} gives the same results`, async (context) => {
  await expectSameResults(everyCase, needNode(context, OTHER_NODE));
});

test('NATS gives the same results with one shard for each role and with several, on busy cores', async (context) => {
  const { url } = await startNats(context);
  // The two passes and their server keep two cores busy for each other.
  await Promise.all([
    expectSameResults(randomCases.map((job) => ({ ...job, url }))),
    expectSameResults([
      ...cases.map((job, index) => ({ ...job, url, shards: SEVERAL[index % SEVERAL.length] })),
      ...randomCases.map((job) => ({ ...job, url, shards: MANY })),
    ]),
  ]);
});

// More threads than cores are slow, and the regions over NATS take the other cases in up to five parts.
test.each([
  [2, everyCase],
  [5, randomCases],
])('%i threads give the same results', async (regions, jobs) => {
  const workers = await expectSameResults(jobs.map((job) => ({ ...job, regions })));
  expect(Math.min(...workers)).toBeGreaterThan(1);
  expect(Math.max(...workers)).toBe(regions);
});

test('regions over NATS give the same results', async (context) => {
  const { url } = await startNats(context);
  const workers = await expectSameResults(everyCase.map((job, index) => ({ ...job, url, regions: 2 + (index % 4) })));
  expect(Math.min(...workers)).toBeGreaterThan(1);
});

test(`separate processes on Node ${OTHER_NODE} write the same files while loops spin on every core`, async (context) => {
  needProgram(context, 'ffmpeg');
  const node = needNode(context, OTHER_NODE);
  const { url } = await startNats(context);
  const args = [join(FOLDER, 'video-layers.yaml'), '--pcap', 'core:radio', '--pcap', 'radio:core'];
  const expected = await filesOf(args);
  keepEveryCoreBusy();
  const { summary, hashes } = await filesOf([...args, '--nats-url', url, '--shards', 'linkshaper=2'], { node });
  expect(summary.run).toMatchObject({ workers: 5, versions: { node: expect.stringMatching(`^${OTHER_NODE}\\.`) } });
  expect(summary.receivers.some(({ psnr }) => psnr > 0)).toBe(true);
  expect(outsideRun(summary)).toEqual(outsideRun(expected.summary));
  expect(hashes).toHaveProperty(['core-to-radio.pcap']);
  expect(hashes).toEqual(expected.hashes);
});
