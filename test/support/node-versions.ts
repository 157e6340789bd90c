import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const NODE_MAJORS = [20, 22, 24];

/** The path of that release of Node. Without it the test is skipped, which is a failure under CI. */
export function needNode(context, major) {
  if (process.version.startsWith(`v${major}.`)) return process.execPath;
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const path = join(cache, `layercast-nodes/${major}/bin/node`);
  return existsSync(path) ? path : context.skip(`needs Node ${major}: bash .ci/install-nodes`);
}
