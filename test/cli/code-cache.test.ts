import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT, scratchFolder } from '../support/cli.ts';

/** A copy of the built product, after a run that has left its compiled code. */
function installation() {
  const root = scratchFolder();
  for (const name of ['bin', 'dist', 'scenarios', 'package.json']) {
    cpSync(join(ROOT, name), join(root, name), {
      recursive: true,
      filter: (path) => !/dist.(types|code-cache)$/.test(path),
    });
  }
  const args = ['bin/layercast.js', 'run', 'demo', '--set', 'duration=2s', '--json'];
  const run = () => JSON.parse(execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8', stdio: 'pipe' }));
  const { digest } = run();
  const folder = join(root, 'dist/code-cache');
  return { root, run, digest, folder, cache: join(folder, readdirSync(folder)[0]) };
}

test('a good cache of compiled code is kept, and a damaged one is replaced', () => {
  const { run, digest, cache } = installation();
  const good = readFileSync(cache);
  run();
  expect(readFileSync(cache).equals(good)).toBe(true);
  for (const damaged of [Buffer.alloc(0), Buffer.from(good).fill(0xff, 1000)]) {
    writeFileSync(cache, damaged);
    expect(run().digest).toBe(digest);
    expect(readFileSync(cache).equals(damaged)).toBe(false);
  }
});

test('code compiled from other source of the same length is not run', () => {
  const { root, run } = installation();
  const bundle = join(root, 'dist/bundle.js');
  const version = manifest.version.replaceAll(/\d/g, '9');
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replaceAll(`"${manifest.version}"`, `"${version}"`));
  expect(run().run.versions.layercast).toBe(version);
});

test('a run succeeds where the cache cannot be written', () => {
  const { run, digest, folder } = installation();
  rmSync(folder, { recursive: true });
  writeFileSync(folder, '');
  expect(run().digest).toBe(digest);
});
