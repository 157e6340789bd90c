// Bundles the command and the API into dist/. One file starts several times sooner than hundreds do.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { buildPage } from './build-page.js';

process.chdir(resolve(import.meta.dirname, '..'));

/** Loaded only by the commands that need them, so they stay in node_modules. */
const EXTERNAL = ['@nats-io/*', '@statelyai/inspect', 'fast-xml-parser', 'pino', 'ws'];

function licencesOf(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
}

rmSync('dist', { recursive: true, force: true });
const entryPoints = {
  cli: 'cli/main.ts',
  index: 'index.ts',
  'sweep-worker': 'experiments/sweep/sweep-worker.ts',
  'region-thread': 'runtime/threads/region-thread.ts',
  'plugin-hooks': 'runtime/plugin-hooks.ts',
  container: 'deployment/container/main.ts',
};
const builds = await Promise.all([
  build({
    entryPoints,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: EXTERNAL,
    banner: {
      js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
    },
    metafile: true,
  }),
  buildPage(),
]);
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licencesOf(builds.map(({ metafile }) => metafile)).join('\n\n'));

if (process.argv.includes('--types')) {
  const flags = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--rootDir',
    '.',
    '--outDir',
    'dist/types',
  ];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}
