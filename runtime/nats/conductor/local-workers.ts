import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { RunError } from '../../../core/errors.ts';
import { packageRoot } from '../../../scenario/package-root.ts';
import { nameAt, roleAt, shardAt } from '../bus/addresses.ts';
import type { ServerAccess } from '../bus/server-access.ts';

/** How long a worker that has been dismissed may take to exit. */
const EXIT_MILLISECONDS = 1000;

interface Hiring {
  readonly access: ServerAccess;
  readonly run: string;
  readonly session: number;
  readonly startSeconds: number;
  readonly pluginFiles: readonly string[];
  readonly logLevel: string;
}

export interface LocalWorkers {
  stop(): Promise<void>;
}

/**
 * Starts `layercast serve` for each address. The workers are in process groups of their own, so they
 * outlast a Ctrl-C and hand over their results; each ends by itself if its standard input closes.
 */
export function startLocalWorkers(
  addresses: readonly number[],
  hiring: Hiring,
  onExit: (error: RunError) => void,
): LocalWorkers {
  const bin = join(packageRoot(), 'bin/layercast.js');
  const plugins = hiring.pluginFiles.flatMap((file) => ['--plugin', file]);
  const env = environment(hiring);
  const workers = addresses.map((address) => {
    const args = [bin, 'serve', roleAt(address), `--shard=${shardAt(address)}`, `--run=${hiring.run}`, ...plugins];
    // What a plug-in prints goes to standard error, and leaves the conductor's output clean.
    const child = spawn(process.execPath, args, { env, stdio: ['pipe', 2, 2], detached: true });
    const ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(`could not start: ${error.message}`));
      child.on('exit', (status, signal) =>
        resolve(signal ? `was killed by ${signal}` : `exited with status ${status}`),
      );
    });
    void ended.then((how) => onExit(new RunError(`${nameAt(address)} ${how}`)));
    return { child, ended };
  });
  return {
    async stop() {
      const timer = setTimeout(() => workers.forEach(({ child }) => child.kill('SIGKILL')), EXIT_MILLISECONDS);
      await Promise.all(workers.map(({ ended }) => ended));
      clearTimeout(timer);
    },
  };
}

/** Secrets go in variables, because anyone on the machine can read a command line. */
function environment({ access, session, startSeconds, logLevel }: Hiring): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('LAYERCAST_'));
  return {
    ...Object.fromEntries(inherited),
    LAYERCAST_NATS_URL: access.urls.join(','),
    LAYERCAST_NATS_TOKEN: access.token,
    LAYERCAST_NATS_CREDS: access.creds,
    LAYERCAST_NATS_CA: access.ca,
    LAYERCAST_NATS_CERT: access.cert,
    LAYERCAST_NATS_KEY: access.key,
    LAYERCAST_START_TIMEOUT: `${startSeconds}s`,
    LAYERCAST_LOG_LEVEL: logLevel,
    LAYERCAST_PARENT_SESSION: String(session),
  };
}
