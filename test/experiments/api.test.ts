import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod';
import * as api from '../../dist/index.js';
import { layercast, ROOT, scratchFolder } from '../support/cli.ts';
import { codeBlocks, pageText } from '../support/manual.ts';
import { folderWith, TICKER_SCENARIO } from '../support/plugins.ts';
import { outsideRun } from '../support/simulate.ts';

const { defineProtocol, InputError, param, readSummary, RunError, runScenario, SECOND } = api;

/** A project of the user's, with links to these packages in its node_modules. */
function project(files, packages) {
  const folder = folderWith({ 'package.json': { type: 'module' }, ...files });
  mkdirSync(join(folder, 'node_modules'));
  for (const [name, path] of Object.entries(packages)) symlinkSync(path, join(folder, 'node_modules', name));
  return folder;
}

const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

const ticker = (onData) =>
  defineProtocol({
    name: 'ticker',
    description: 'One packet',
    delivery: 'unicast',
    params: z.object({ at: param.time().prefault('1s') }),
    sender: (host, { at }) => (host.timer(() => host.sendData(1, 1000)).start(at), {}),
    receiver: (host) => ({ onData: () => onData(host) }),
  });

test('the exports are those that the docs list', () => {
  const page = pageText('api.md');
  const [table, types] = /## Exports\n(.*)The types are(.*?)##/s.exec(page).slice(1);
  const namesIn = (text) => Array.from(text.matchAll(/`(\w+)/g), ([, name]) => name).sort();
  expect(Object.keys(api).sort()).toEqual(namesIn(table.match(/^\|.*?\|/gm).join()));
  const exportedTypes = readFileSync(join(ROOT, 'index.ts'), 'utf8').match(/(?<=export type \{)[^}]*/g);
  expect(exportedTypes.join().match(/\w+/g).sort()).toEqual(namesIn(types));
});

test("the docs' example runs in another project, and writes what the command writes", async () => {
  const cwd = project({ 'example.js': codeBlocks('api.md', 'js')[0] }, { layercast: ROOT });
  const { stdout, stderr } = node(cwd, 'example.js');
  expect(stderr).toBe('');
  expect(stdout).toMatch(/^phone \d+\n.*true\n$/s);

  const flags = '--seed 7 --set duration=120s --set links.fast.bandwidth=2Mbps --out command';
  await layercast(['run', 'demo', ...flags.split(' ')], { cwd });
  const [ours, theirs] = [join(cwd, 'wide'), join(cwd, 'command')];
  expect(outsideRun(await readSummary(ours))).toEqual(outsideRun(await readSummary(join(theirs, 'summary.json'))));
  expect(readdirSync(ours)).toEqual(readdirSync(theirs));
  expect(readFileSync(join(ours, 'report.html'), 'utf8')).toContain('<title>demo');
  await expect(runScenario('demo', { out: ours })).rejects.toThrow('already holds');
});

test("the published types accept the tutorial's plug-in, and catch mistakes", () => {
  const mistakes = `import { defineProtocol, param, runScenario } from 'layercast';
    import * as z from 'zod';
    import delay from './delay.js';
    const { summary } = await runScenario('demo', { protocols: [delay], nats: { shards: { router: 2 } } });
    summary.receivers[0].packets satisfies number;
    summary.receivers[0].throughput satisfies number | null;
    // @ts-expect-error
    summary.receivers[0].thruput;
    // @ts-expect-error
    await runScenario('demo', { seed: '7' });
    defineProtocol({
      name: 'a', description: '', delivery: 'unicast', params: z.object({ rate: param.rate() }),
      // @ts-expect-error
      sender: (host) => (host.join(1), {}),
      // @ts-expect-error
      receiver: (host, { rate }) => (rate.toUpperCase(), {}),
    });`;
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', noEmit: true, types: [] };
  const files = {
    'delay.ts': codeBlocks('writing-a-protocol.md', 'ts')[0],
    'mistakes.ts': mistakes,
    'tsconfig.json': { compilerOptions },
  };
  const cwd = project(files, { zod: join(ROOT, 'node_modules/zod'), xstate: join(ROOT, 'node_modules/xstate') });
  const installed = join(cwd, 'node_modules/layercast');
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const emit = '--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir . --outDir'.split(' ');
  expect(node(ROOT, tsc, ...emit, join(installed, 'dist/types'))).toMatchObject({ status: 0 });
  copyFileSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  expect(node(cwd, tsc)).toMatchObject({ stdout: '', status: 0 });
});

test('a protocol given as an object runs on a scenario given as data', async () => {
  const arrivals = [];
  const protocols = [ticker((host) => arrivals.push(host.now / SECOND))];
  const { summary, series } = await runScenario(TICKER_SCENARIO, {
    protocols,
    set: { 'sessions.0.params.at': '0.5s' },
  });
  expect(arrivals).toEqual([0.51]);
  expect(summary.receivers).toMatchObject([{ packets: 1, meanDelay: 0.01 }]);
  expect(series.find(({ name }) => name === 'meanDelay')).toMatchObject({ host: 'viewer', values: [0.01] });
});

test('a protocol that throws gives a RunError with the cause, and leaves no folder', async () => {
  const cause = new Error('no');
  const parent = scratchFolder();
  const protocols = [
    ticker(() => {
      throw cause;
    }),
  ];
  const error = await runScenario(TICKER_SCENARIO, { protocols, out: join(parent, 'out') }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RunError);
  expect(error).toMatchObject({ message: 'viewer failed at 1.01 s of virtual time: no', cause });
  expect(readdirSync(parent)).toEqual([]);
});

test('a signal ends a run early', async () => {
  const stopping = new AbortController();
  const options = { signal: stopping.signal, set: { duration: '100000s' } };
  setTimeout(() => stopping.abort(), 50);
  const { summary } = await runScenario('demo', options);
  expect(summary.complete).toBe(false);
  expect(summary.duration).toBeLessThan(100_000);
});

test.each([
  [() => runScenario('demo', { set: { 'links.0.delay': 5 } }), '5 has no unit'],
  [() => runScenario('demo', { seed: 1.5 }), 'seed: expected a whole number'],
  [() => runScenario('demo', { set: { 'links.slow.queue.limit': Infinity } }), 'expected a number, but found Infinity'],
  [() => runScenario('demo', { set: { 'links.slow.queue.limit': NaN } }), 'expected a number, but found NaN'],
  [() => runScenario('demo', { nats: { token: 'secret' } }), 'give url too'],
  [() => runScenario('demo', { sed: 1 }), 'did you mean "seed"?'],
  [() => runScenario('demo', { plugins: 'mine.ts' }), 'options.plugins'],
  [() => runScenario('demo', { nats: { shard: {} } }), 'options.nats'],
  [() => runScenario('demo', { protocols: [{ name: 'half' }] }), 'sender must be a function'],
  [() => runScenario('demo', { protocols: [ticker()], nats: true }), 'name that in "plugins"'],
  [() => runScenario(undefined), 'this is not a scenario'],
  [() => readSummary(scratchFolder()), 'cannot read a summary'],
  [() => readSummary(join(ROOT, 'package.json')), 'not the summary of a run'],
])('bad input %# gives an InputError', async (call, message) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
