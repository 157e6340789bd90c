import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from './cli.ts';
import { output } from './containers.js';

/** The checkout as a fresh clone has it: nothing installed, nothing built. */
export async function freshClone(folder = scratchFolder()) {
  const listed = await output('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const path of listed.split('\0').filter((path) => path && existsSync(join(ROOT, path)))) {
    cpSync(join(ROOT, path), join(folder, path));
  }
  return folder;
}
