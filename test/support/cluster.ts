import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { ROOT } from './cli.ts';
import { needKubernetes } from './conda-forge.ts';
import { docker, execute } from './containers.js';
import { needDocker } from './docker.ts';

/** Prints the environment that it is given, and lasts until its input ends. */
const HOLD = 'console.log(JSON.stringify(process.env)); process.stdin.resume()';
const DIAGNOSIS = `
  kubectl get jobs,pods
  kubectl get events --field-selector type=Warning
  kubectl logs --selector app.kubernetes.io/name=layercast --prefix --tail=8 --ignore-errors`;

export async function needCluster(context) {
  needDocker(context);
  needKubernetes(context, 'coredns');
  if (!existsSync('/usr/lib/cni/ptp')) context.skip('needs CNI plug-ins: apt-get install containernetworking-plugins');
  if (!existsSync('/sys/fs/cgroup/memory/tasks')) context.skip('needs cgroup v1');
  if (!(await docker('images', '--quiet', 'stand-in/pause'))) context.skip('needs stand-ins: bash .ci/with-engine');
}

/**
 * Kubernetes with one node, until the test ends. It refuses every pod outside the strictest Pod Security Standard.
 * Gives a shell that has the `kubectl` and `load-image` of .ci/with-cluster, and ends a script after `patienceSeconds`.
 */
export async function startCluster(patienceSeconds) {
  const holder = spawn('bash', ['.ci/with-cluster', process.execPath, '--eval', HOLD], { cwd: ROOT });
  const ended = text(holder.stderr);
  onTestFinished(async () => {
    holder.stdin.end();
    await ended;
  });
  const env = await Promise.race([
    once(createInterface(holder.stdout), 'line').then(([line]) => JSON.parse(line)),
    ended.then((stderr) => Promise.reject(new Error(stderr))),
  ]);

  async function shell(script, cwd = ROOT) {
    try {
      return await execute('timeout', [String(patienceSeconds), 'bash', '-eo', 'pipefail', '-c', script], { cwd, env });
    } catch (error) {
      const { stdout } = await execute('bash', ['-c', `${DIAGNOSIS}; true`], { env });
      throw new Error(`${error.message}\n${stdout}`, { cause: error });
    }
  }
  const list = async (what) => JSON.parse((await shell(`kubectl get ${what} --output json`)).stdout).items;

  await shell('kubectl label namespace default pod-security.kubernetes.io/{enforce,warn}=restricted');
  return { shell, list };
}
