// Bundles the command and the API into dist/. One file starts several times sooner than hundreds do.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { buildBundle } from './build-bundle.js';
import { buildPage } from './build-page.js';

process.chdir(resolve(import.meta.dirname, '..'));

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
mkdirSync('dist');
const threads = {
  'sweep-worker': 'experiments/sweep/sweep-worker.ts',
  'region-thread': 'runtime/threads/region-thread.ts',
  'heartbeat-thread': 'runtime/nats/bus/heartbeat-thread.ts',
};
/** These need next to nothing of the bundle. */
const apart = {
  'plugin-hooks': 'runtime/plugins/module-hooks.ts',
  container: 'deployment/container/main.ts',
  'exec-supervisor': 'runtime/programs/supervisor/main.ts',
};
const options = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  metafile: true,
};
const builds = await Promise.all([
  buildBundle(threads, options),
  build({
    ...options,
    entryPoints: apart,
    outdir: 'dist',
    splitting: true,
    banner: {
      js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
    },
  }),
  buildPage(),
]);
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licencesOf(builds.map(({ metafile }) => metafile)).join('\n\n'));

// A first run leaves its compiled code for the next, which may not be allowed to write here.
const out = mkdtempSync(join(tmpdir(), 'layercast-'));
spawnSync(process.execPath, ['bin/layercast.js', 'run', 'demo', '--set', 'duration=30s', '--out', out]);
rmSync(out, { recursive: true });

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
