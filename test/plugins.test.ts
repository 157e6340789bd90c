import { expect, test } from 'vitest';
import { layercast } from './support/cli.ts';
import { folderWith, ON_DATA_LINE, TICKER_SCENARIO, tickerPlugin } from './support/plugins.ts';
import { needProgram } from './support/programs.ts';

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

test('and likewise over NATS', async (context) => {
  needProgram(context, 'nats-server');
  const { status, stderr } = await run({ 'ticker.ts': THROWS }, '--nats');
  expect(status).toBe(1);
  expect(stderr).toContain(FAILURE);
  expect(stderr).not.toMatch(/^\s+at /m);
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

test.each([
  ['a syntax error', 'const a = 1;\nconst b = ;', /^p\.ts:2:11: syntax error/],
  ['a throw at load', '\n\nthrow new Error("no");', /^p\.ts:3: the plug-in failed to load: no/],
  ['a missing package', 'import "not-installed";', /^p\.ts: .*not-installed.*install it in the plug-in's folder/],
  ['CommonJS', 'module.exports = {};', /^p\.ts:1: .*uses import and export default/],
  ['no protocol', 'export const a = 1;', /^p\.ts: exports no protocol/],
  ['a missing half', tickerPlugin().replace('receiver(', 'reciever('), /^p\.ts: .*receiver must be a function/],
  ['a built-in name', tickerPlugin().replace("'ticker'", "'rlm'"), /^p\.ts: there is already a protocol "rlm"/],
])('a plug-in with %s is refused with its place', async (_, text, message) => {
  const { status, stderr } = await run({ 'p.ts': text });
  expect(stderr).toMatch(message);
  expect([status, stderr.split('\n').length]).toEqual([2, 2]);
});

test("a plug-in's parameters are checked like a built-in's, even in a plain z.object", async () => {
  const { status, stderr } = await run({ 'ticker.ts': tickerPlugin() }, '--set', 'sessions.0.params.mdoe=x');
  expect(stderr).toContain('unknown key; did you mean "mode"?');
  expect(status).toBe(2);
});
