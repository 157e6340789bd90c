import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { RunError } from '../../../core/errors.ts';
import { loadPlugins, type Plugins } from '../../plugins/plugins.ts';

/** Readies a worker that has served in one attempt for the next. It gives the plug-ins, with their modules run anew. */
export async function resetWorker(name: string, { files, digest }: Plugins): Promise<Plugins> {
  // Left to itself, V8 would build the new actors beside the old, and a container has no room for both.
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  const plugins = await loadPlugins(files);
  if (plugins.digest !== digest) throw new RunError(`a plug-in of ${name} was changed while the run went on`);
  return plugins;
}
