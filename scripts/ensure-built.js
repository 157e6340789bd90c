// Installs and builds what is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

process.chdir(resolve(import.meta.dirname, '..'));

function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((entry) => changedAt(join(path, entry))));
}

function run(command) {
  // Standard output is kept for the results.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// No dependency needs its install script, and one of them would spend a while compiling.
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json'))
  run('npm ci --no-audit --include=dev --ignore-scripts');

const sources = JSON.parse(/"include": (\[[^\]]*\])/.exec(readFileSync('tsconfig.json', 'utf8'))[1]);
const newestSource = Math.max(...[...sources, 'scripts', 'package.json'].map(changedAt));
if (changedAt('dist/types/index.d.ts') < newestSource) run('node scripts/build.js --types');
