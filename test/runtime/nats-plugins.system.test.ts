import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { layercast, ROOT } from '../support/cli.ts';
import { folderWith, ON_DATA_LINE, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';
import { needProgram } from '../support/programs.ts';
import { outsideRun } from '../support/simulate.ts';

beforeEach((context) => void needProgram(context, 'nats-server'));

function run(onData, ...flags) {
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'ticker.ts': tickerPlugin(onData) });
  return layercast(['run', 'net.json', '--plugin', 'ticker.ts', '--nats', ...flags], { cwd });
}

test('a plug-in file gives one result in this process and over NATS', () => {
  const script = `import { runScenario } from '${join(ROOT, 'dist/index.js')}';
    const runs = [false, { shards: { receiver: 1 } }].map((nats) => runScenario('net.json', { plugins: ['ticker.ts'], nats }));
    console.log(JSON.stringify(await Promise.all(runs)));`;
  const cwd = folderWith({ 'main.mjs': script, 'net.json': TICKER_SCENARIO, 'ticker.ts': tickerPlugin() });
  const [local, spread] = JSON.parse(execFileSync(process.execPath, ['main.mjs'], { cwd }));
  expect([local.summary.receivers[0].packets, spread.summary.run.workers > 0]).toEqual([19, true]);
  expect([outsideRun(spread.summary), spread.series]).toEqual([outsideRun(local.summary), local.series]);
});

test('a plug-in that throws is reported with its host, virtual time and line, and no stack trace', async () => {
  const { status, stderr } = await run("if (packet.sequence === 4) throw new Error('out of luck');");
  expect(status).toBe(1);
  // The fifth packet leaves at 0.5 s and takes 10 ms.
  expect(stderr).toContain(`viewer failed at 0.51 s of virtual time: out of luck (ticker.ts:${ON_DATA_LINE})`);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a plug-in that breaks a rule gets one warning', async () => {
  const { status, stdout, stderr } = await run('Math.random();', '--json', '--pcap', 'source:viewer');
  expect([status, stderr.match(/^warning: .*/gm), JSON.parse(stdout).repeatable]).toEqual([
    0,
    [expect.stringMatching(/"ticker" calls Math\.random \(ticker\.ts:13\)/)],
    false,
  ]);
});
