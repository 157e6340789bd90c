import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { layercast, ROOT, scratchFolder } from './cli.ts';
import { output } from './containers.js';

/** The checkout as a fresh clone has it: nothing installed, nothing built. */
export async function freshClone(folder = scratchFolder()) {
  const listed = await output('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const path of listed.split('\0').filter((path) => path && existsSync(join(ROOT, path)))) {
    cpSync(join(ROOT, path), join(folder, path));
  }
  return folder;
}

/** What this checkout gives in one process, for a deployment or an installation to equal. */
export async function oneProcessSummary(...args) {
  const { status, stdout, stderr } = await layercast(['run', ...args, '--json']);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
