import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { layercast, ROOT } from '../support/cli.ts';
import { folderWith, ON_DATA_LINE, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';

function run(files, ...flags) {
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, ...files });
  return layercast(['run', 'net.json', '--plugin', Object.keys(files)[0], ...flags], { cwd });
}

const THROWS = tickerPlugin("if (packet.sequence === 4) throw new Error('out of luck');");
// The fifth packet leaves at 0.5 s and takes 10 ms.
const FAILURE = `viewer failed at 0.51 s of virtual time: out of luck (ticker.ts:${ON_DATA_LINE})`;

test('a plug-in that throws is reported with its host, virtual time and line', async () => {
  expect(await run({ 'ticker.ts': THROWS })).toMatchObject({ status: 1, stderr: `error: ${FAILURE}\n` });
});

test("a throw in a machine's delayed action has its host and virtual time too", async () => {
  const machine = `import { createMachine } from 'xstate';
    const machine = createMachine({ initial: 'a', states: { a: { after: { 250: { actions() { throw 'late'; } } } } } });`;
  const plugin = machine + tickerPlugin('if (packet.sequence === 0) host.startMachine(machine);');
  const { status, stderr } = await run({ 'ticker.js': plugin });
  expect([status, stderr]).toEqual([1, 'error: viewer failed at 0.36 s of virtual time: late\n']);
});

test("a misuse of the host names the plug-in's line", async () => {
  const { stderr } = await run({ 'ticker.ts': tickerPlugin('host.join(-1);') });
  expect(stderr).toMatch(new RegExp(`viewer failed at 0.11 s .* not -1 \\(ticker.ts:${ON_DATA_LINE}\\)`));
});

test('a plug-in may be several files of TypeScript, with named exports, in a CommonJS package', async () => {
  const { stdout, stderr } = await run(
    {
      'all.ts': "export { default as ticker } from './ticker.js'; export const other = 1;",
      'ticker.ts': `import { Level } from './level';\n${tickerPlugin('host.setLevel(Level.Third as number);')}`,
      'level.ts': 'export enum Level { Third = 3 }',
      'package.json': { type: 'commonjs' },
    },
    '--json',
  );
  expect(JSON.parse(stdout).receivers, stderr).toMatchObject([{ packets: 19, level: 3 }]);
});

test('a plug-in that cannot be loaded is refused in one line, with its place', () => {
  const cases = {
    'syntax.ts': ['const a = 1;\nconst b = ;', /^syntax\.ts:2:11: syntax error.*$/],
    'throws.ts': ['\n\nthrow new Error("no");', /^throws\.ts:3: the plug-in failed to load: no$/],
    'needy.ts': ['import "not-installed";', /^needy\.ts: .*not-installed.*install it in the plug-in's folder$/],
    'common.js': ['module.exports = {};', /^common\.js:1: .*uses import and export default$/],
    'empty.ts': ['export const a = 1;', /^empty\.ts: exports no protocol.*$/],
    'half.ts': [tickerPlugin().replace('receiver(', 'reciever('), /^half\.ts: .*receiver must be a function.*$/],
    'taken.ts': [tickerPlugin().replace("'ticker'", "'rlm'"), /^taken\.ts: there is already a protocol "rlm".*$/],
  };
  const script = `import { runScenario } from '${pathToFileURL(join(ROOT, 'dist/index.js'))}';
    for (const file of process.argv.slice(2))
      await runScenario('demo', { plugins: [file] }).catch((error) => console.log(error.name === 'InputError' && error.message));`;
  const files = Object.entries(cases).map(([name, [text]]) => [name, text]);
  const cwd = folderWith({ 'load.mjs': script, ...Object.fromEntries(files) });
  const lines = execFileSync(process.execPath, ['load.mjs', ...Object.keys(cases)], { cwd, encoding: 'utf8' });
  expect(lines.trim().split('\n')).toEqual(Object.values(cases).map(([, message]) => expect.stringMatching(message)));
});

test("a plug-in's parameters are checked like a built-in's, even in a plain z.object", async () => {
  const { status, stderr } = await run({ 'ticker.ts': tickerPlugin() }, '--set', 'sessions.0.params.mdoe=x');
  expect(stderr).toContain('unknown key; did you mean "mode"?');
  expect(status).toBe(2);
});

test('a plug-in path that leads through a file is bad input, and no fault in Layercast', async () => {
  const cwd = folderWith({ notes: 'text' });
  expect(await layercast(['check', 'demo', '--plugin', 'notes/mine.ts'], { cwd })).toMatchObject({
    status: 2,
    stderr: 'notes/mine.ts: cannot read it: part of the path is a file, not a folder\n',
  });
});
