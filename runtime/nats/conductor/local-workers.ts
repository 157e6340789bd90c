import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { RunError } from '../../../core/errors.ts';
import { packageRoot } from '../../../scenario/package-root.ts';
import { nameAt, roleAt, shardAt } from '../bus/addresses.ts';
import type { ServerAccess } from '../bus/server-access.ts';
import type { Timeouts } from '../timeouts.ts';
import { FAILURE_DESCRIPTOR } from '../worker/parent.ts';

/** How long a worker that has been told to end may take to exit. */
const EXIT_MILLISECONDS = 1000;

interface LaunchSettings {
  readonly access: ServerAccess;
  readonly run: string;
  readonly session: number;
  readonly timeouts: Timeouts;
  readonly pluginFiles: readonly string[];
  readonly logLevel: string;
}

interface ExitListener {
  onDeath(address: number, reason: string): void;
  /** A worker gave up for a reason that it could not send over the bus. Another would fare no better. */
  onFailure(error: RunError): void;
}

export interface LocalWorkers {
  /** Their exits are no longer reported. */
  stop(graceMilliseconds?: number): Promise<void>;
}

/**
 * Starts `layercast serve` for each address. The workers are in process groups of their own, so they
 * outlast a Ctrl-C and hand over their results; each ends by itself if its standard input closes.
 */
export function startLocalWorkers(
  addresses: readonly number[],
  launch: LaunchSettings,
  listener: ExitListener,
): LocalWorkers {
  const bin = join(packageRoot(), 'bin/layercast.js');
  const plugins = launch.pluginFiles.flatMap((file) => ['--plugin', file]);
  const env = environment(launch);
  let stopped = false;
  const workers = addresses.map((address) => {
    const args = [bin, 'serve', roleAt(address), `--shard=${shardAt(address)}`, `--run=${launch.run}`, ...plugins];
    // What a plug-in prints goes to standard error, and leaves the conductor's output clean.
    const child = spawn(process.execPath, args, { env, stdio: ['pipe', 2, 2, 'pipe'], detached: true });
    let failure = '';
    child.stdio?.[FAILURE_DESCRIPTOR]?.on('data', (text) => (failure += text));
    const ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve((failure = `could not start: ${error.message}`)));
      child.on('close', (status, signal) =>
        resolve(signal ? `was killed by ${signal}` : `exited with status ${status}`),
      );
    });
    void ended.then((how) => {
      if (stopped) return;
      if (failure === '') listener.onDeath(address, `${nameAt(address)} ${how}`);
      else listener.onFailure(new RunError(`${nameAt(address)}: ${failure}`));
    });
    return { child, ended };
  });
  return {
    async stop(graceMilliseconds = EXIT_MILLISECONDS) {
      stopped = true;
      const timer = setTimeout(() => workers.forEach(({ child }) => child.kill('SIGKILL')), graceMilliseconds);
      await Promise.all(workers.map(({ ended }) => ended));
      clearTimeout(timer);
    },
  };
}

/** Secrets go in variables, because anyone on the machine can read a command line. */
function environment({ access, session, timeouts, logLevel }: LaunchSettings): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('LAYERCAST_'));
  return {
    ...Object.fromEntries(inherited),
    LAYERCAST_NATS_URL: access.urls.join(','),
    LAYERCAST_NATS_TOKEN: access.token,
    LAYERCAST_NATS_CREDS: access.creds,
    LAYERCAST_NATS_CA: access.ca,
    LAYERCAST_NATS_CERT: access.cert,
    LAYERCAST_NATS_KEY: access.key,
    LAYERCAST_NATS_TLS_FIRST: access.tlsFirst ? '1' : undefined,
    // A replacement may start while the server is away. The conductor keeps both deadlines, and gives up first.
    LAYERCAST_START_TIMEOUT: `${Math.ceil(timeouts.start + timeouts.outage)}s`,
    LAYERCAST_SILENCE_TIMEOUT: `${timeouts.silence}s`,
    LAYERCAST_OUTAGE_TIMEOUT: `${timeouts.outage}s`,
    LAYERCAST_LOG_LEVEL: logLevel,
    LAYERCAST_PARENT_SESSION: String(session),
  };
}
