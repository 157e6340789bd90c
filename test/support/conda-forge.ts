// The programs that .ci/install-conda-forge provides. Without one the test is skipped, which is a failure under CI.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { refuseUnlessSystemTest } from './programs.ts';

export const NODE_MAJORS = [20, 22, 24, 26];

export function needNode(context, major) {
  return process.version.startsWith(`v${major}.`) ? process.execPath : need(context, `node-${major}`, 'node');
}

export const needKubernetes = (context, program) => need(context, 'kubernetes', program);

export const needOldFfmpeg = (context) => need(context, 'ffmpeg-4.4', 'ffmpeg');

function need(context, folder, program) {
  refuseUnlessSystemTest(folder);
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const path = join(cache, 'layercast-programs', folder, 'bin', program);
  return existsSync(path) ? path : context.skip(`needs ${folder}: bash .ci/install-conda-forge`);
}
