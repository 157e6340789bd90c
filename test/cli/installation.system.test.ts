import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { awkwardScenario } from '../support/awkward-inputs.ts';
import { freshClone } from '../support/checkout.ts';
import { oneProcessSummary, ROOT, scratchFolder } from '../support/cli.ts';
import { output } from '../support/containers.js';
import { BUILDS } from '../support/docker.ts';
import { needNode, NODE_MAJORS } from '../support/conda-forge.ts';
import { needProgram } from '../support/programs.ts';

const SHORT_DEMO = ['demo', '--set', 'duration=5s'];
/** A user's shell has nothing of the npm and the Vitest that run this test, least of all their node_modules/.bin. */
const USER_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|VITEST|NODE_)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith('.bin'))
    .join(delimiter),
  npm_config_local_prefix: undefined,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  NO_COLOR: '1',
};

const TYPED_PROGRAM = `
import { InputError, runScenario, type Summary } from 'layercast';

const summary: Summary = (await runScenario('demo', { set: { duration: '5s' } })).summary;
// @ts-expect-error The types are real, not \`any\`.
summary.digest satisfies number;
const refusal = await runScenario('no-such-scenario').catch((error: unknown) => error);
console.log(summary.digest, refusal instanceof InputError);
`;

const inFolder = (cwd, program, ...args) => output(program, args, { cwd, env: USER_ENV });

/** Installs the package in a new project, and does there all that a user would. */
async function expectToWork(context, specifier, majors) {
  needProgram(context, 'nats-server');
  const cwd = join(scratchFolder(), 'my project');
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  await inFolder(cwd, 'npm', 'install', specifier);
  const { digest } = await oneProcessSummary(...SHORT_DEMO);

  writeFileSync(join(cwd, 'program.ts'), TYPED_PROGRAM);
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  await inFolder(cwd, process.execPath, tsc, '--strict', '--module', 'nodenext', '--target', 'es2023', 'program.ts');

  const layercast = (node, ...args) => {
    const PATH = [dirname(node), USER_ENV.PATH].join(delimiter);
    return output('node_modules/.bin/layercast', args, { cwd, env: { ...USER_ENV, PATH } });
  };
  for (const major of majors) {
    const node = needNode(context, major);
    const run = async (...flags) => JSON.parse(await layercast(node, 'run', ...SHORT_DEMO, '--json', ...flags));
    expect(await run()).toMatchObject({ digest, run: { versions: { node: expect.stringMatching(`^${major}\\.`) } } });
    expect(await run('--nats')).toMatchObject({ digest, run: { workers: 4 } });
    expect(await inFolder(cwd, node, 'program.js')).toBe(`${digest} true\n`);
    await layercast(node, 'deploy', 'compose', ...awkwardScenario(), '--out', `on-${major}`);
    expect(readFileSync(join(cwd, `on-${major}/image/dist/container.js`), 'utf8')).toContain('nats-server');
  }
  expect(existsSync(join(cwd, 'layercast-results/demo/report.html'))).toBe(true);
  expect(await layercast(process.execPath, 'deploy', 'k8s', 'demo', '--out', 'k8s')).toContain('kubectl apply');
  const schema = "console.log(require('layercast/scenario.schema.json').properties.sessions.type)";
  expect(await inFolder(cwd, process.execPath, '--input-type=commonjs', '-e', schema)).toBe('array\n');
}

test('`npm start` works alone on a fresh clone, and so does what `npm pack` makes there', BUILDS, async (context) => {
  const clone = await freshClone();

  const printed = await inFolder(clone, 'npm', 'start');

  expect(printed).toContain('television');
  expect(existsSync(join(clone, /^Report +(.+)$/m.exec(printed)[1]))).toBe(true);
  const tarball = (await inFolder(clone, 'npm', 'pack', '--silent')).trim();
  await expectToWork(context, join(clone, tarball), NODE_MAJORS);
});

test('`npm test` works alone on a fresh clone', BUILDS, async () => {
  const printed = await inFolder(await freshClone(), 'npm', 'test', '--', 'test/services/link-arithmetic.test.ts');
  expect(printed).toMatch(/Test Files +1 passed/);
});

test('an installation from a git URL builds itself and works', BUILDS, async (context) => {
  const clone = await freshClone();
  const git = (...args) => inFolder(clone, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '--all');
  await git('commit', '--no-gpg-sign', '--message', 'The release');

  // It ends as the same files as the tarball, which is tried on every Node.
  await expectToWork(context, `git+${pathToFileURL(clone)}`, NODE_MAJORS.slice(-1));
});
