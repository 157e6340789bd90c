import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { RunError } from '../../../core/errors.ts';
import { packageRoot } from '../../../scenario/package-root.ts';
import type { ServerAccess } from '../bus/server-access.ts';

const NOT_INSTALLED = 127;
/** Runs the server for as long as its own input is open, so that not even a killed conductor leaves one behind. */
const KEEPER = `
  const server = require('node:child_process').spawn('nats-server', ['-c', process.argv[1]], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  server.on('error', () => process.exit(${NOT_INSTALLED})).on('exit', () => process.exit(1));
  const end = () => server.kill('SIGKILL');
  process.on('SIGTERM', end).stdin.on('close', end).resume();
`;

export interface LocalServer {
  readonly access: ServerAccess;
  stop(): Promise<void>;
}

/** Starts nats-server on a free loopback port. It is in a process group of its own, so it outlasts a Ctrl-C. */
export async function startLocalServer(onExit: (error: RunError) => void): Promise<LocalServer> {
  // The server reads a variable as it would its configuration, where a digit would begin a number.
  const token = `token${randomBytes(24).toString('hex')}`;
  // Debian keeps the server off a user's PATH.
  const env = { ...process.env, PATH: `${process.env.PATH ?? ''}${delimiter}/usr/sbin`, LAYERCAST_NATS_TOKEN: token };
  const args = ['-e', KEEPER, join(packageRoot(), 'bin/nats-server.conf')];
  const keeper = spawn(process.execPath, args, { env, stdio: ['pipe', 'ignore', 'pipe'], detached: true });
  const closed = once(keeper, 'close');
  let lastLine = '';
  const url = await new Promise<URL>((resolve, reject) => {
    createInterface(keeper.stderr).on('line', (line) => {
      lastLine = line;
      const address = /Listening for client connections on (\S+)/.exec(line)?.[1];
      if (address !== undefined) resolve(new URL(`nats://${address}`));
    });
    closed.then(([status]) => {
      const advice = 'install it (apt-get install nats-server, brew install nats-server), or give --nats-url';
      const message =
        status === NOT_INSTALLED
          ? `--nats needs nats-server on the PATH; ${advice}`
          : `nats-server failed: ${lastLine}`;
      reject(new RunError(message));
    }, reject);
  });
  void closed.then(() => onExit(new RunError(`the nats-server at ${url} ended in mid-run`)));
  return {
    access: { urls: [url], token },
    async stop() {
      keeper.stdin.destroy();
      await closed;
    },
  };
}
