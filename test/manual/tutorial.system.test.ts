// The files and commands of docs/writing-a-protocol.md, as a reader would save and type them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { layercast } from '../support/cli.ts';
import { codeBlocks } from '../support/manual.ts';
import { folderWith } from '../support/plugins.ts';
import { needProgram } from '../support/programs.ts';
import { outsideRun } from '../support/simulate.ts';
import { readCsv } from '../support/tables.ts';
import { eventually } from '../support/waiting.ts';

const PAGE = 'writing-a-protocol.md';
const [plugin] = codeBlocks(PAGE, 'ts');
const [office, againstTcp] = codeBlocks(PAGE, 'yaml');
const [inOneProcess, overNats, statechart, comparison, tcpSweep, ...untested] = codeBlocks(PAGE, 'sh');

const tutorialFolder = () => folderWith({ 'delay.ts': plugin, 'office.yaml': office, 'against-tcp.yaml': againstTcp });
const summaryIn = (...path) => JSON.parse(readFileSync(join(...path, 'summary.json'), 'utf8'));

async function type(command, cwd) {
  const { status, stdout, stderr } = await layercast(command.trim().split(' ').slice(1), { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Looks up a row of means.csv by its first columns. */
function meansIn(...path) {
  const rows = readCsv(...path, 'means.csv');
  return (...start) => {
    const { mean, low, high } = rows.find((row) => start.every((cell, column) => Object.values(row)[column] === cell));
    return { mean: Number(mean), low: Number(low), high: Number(high) };
  };
}

test('the protocol has about 100 lines, and these tests run every command of the page', () => {
  expect(plugin.split('\n').length).toBeLessThan(115);
  expect(untested).toEqual([]);
});

test('the plug-in finds the best levels without loss, with one digest in one process and over NATS', async (context) => {
  needProgram(context, 'nats-server');
  const cwd = tutorialFolder();
  await type(inOneProcess, cwd);
  await type(overNats, cwd);
  const [first, second] = [summaryIn(cwd, 'first'), summaryIn(cwd, 'second')];
  // Five layers are 992 kb/s and six 2016; four are 480 kb/s.
  expect(first.receivers).toMatchObject([
    { host: 'desk', finalLevel: 5, bestLevel: 5, lost: 0 },
    { host: 'tablet', finalLevel: 4, bestLevel: 4, lost: 0 },
  ]);
  // Three links' delays, and 8000 bits sent at 10, 1.5 and 10 Mb/s.
  expect(first.receivers[0].figures.leastDelay).toBeCloseTo(0.03 + 0.0008 + 0.008 / 1.5 + 0.0008, 6);
  expect(second.run.workers).toBe(5);
  expect(outsideRun(second)).toEqual(outsideRun(first));
});

test('the plug-in gets its plot and statechart in the report', async (context) => {
  const cwd = tutorialFolder();
  await type(inOneProcess, cwd);
  const page = await openPage(context, join(cwd, 'first/report.html'));
  await eventually(() => page.locator('body').textContent()).toMatch(/Queueing delay/);
  await eventually(() => page.locator('svg').allTextContents()).toContainEqual(expect.stringContaining('probing'));
  expect(await type(statechart, cwd)).toContain('probing --> congested: queueBuilt / dropLayer, backOff');
});

test('the comparison with RLM shows what the page says, and its runs are those made alone', async () => {
  const cwd = tutorialFolder();
  await type(`${inOneProcess.trim()} ${/--set duration=\S+/.exec(comparison)}`, cwd);
  await type(comparison, cwd);
  expect(readCsv(cwd, 'compare/runs.csv')[0].digest).toBe(summaryIn(cwd, 'first').digest);
  const means = meansIn(cwd, 'compare');
  const of = (protocol, loss, metric) => means(protocol, loss, 'video', metric);
  expect(of('delay', '0%', 'convergenceTime').high).toBeLessThan(of('rlm', '0%', 'convergenceTime').low);
  expect(of('delay', '0%', 'lost').mean).toBe(0);
  expect(of('rlm', '0%', 'lost').low).toBeGreaterThan(0);
  expect(of('delay', '2%', 'level').mean).toBe(4.5);
  expect(of('rlm', '2%', 'level').high).toBeLessThan(4.5);
});

test('against TCP it falls to the base layer, as the page says', async () => {
  const cwd = tutorialFolder();
  await type(tcpSweep, cwd);
  const means = meansIn(cwd, 'against-tcp');
  expect(means('delay', 'video', 'finalLevel').mean).toBe(1);
  expect(means('rlm', 'video', 'throughput').mean).toBeGreaterThan(2 * means('delay', 'video', 'throughput').mean);
});
