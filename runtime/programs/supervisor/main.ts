// The supervisor runs inside the namespaces of one `layercast exec`. It builds the hosts and starts their programs, and
// carries no packet.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { messageOf } from '../../../core/errors.ts';
import type { Request, Plan, Report } from '../messages.ts';
import { TUNNEL } from '../tunnels.ts';
import { buildHosts } from './build-hosts.ts';
import { Jobs } from './jobs.ts';
import { mountHostsFile } from './hosts-file.ts';

let jobs: Jobs;

function report(message: Report): void {
  process.send?.(message, undefined, undefined, () => {});
}

async function build(plan: Plan): Promise<void> {
  mountHostsFile(plan);
  jobs = new Jobs(plan, await buildHosts(plan), report);
  await handOver('receiving', TUNNEL.port);
  await handOver('sending', 0);
}

/** A socket stays in the network namespace where it was made, whichever process holds it. */
async function handOver(type: 'receiving' | 'sending', port: number): Promise<void> {
  const socket = createSocket('udp4');
  await once(socket.bind(port, TUNNEL.socketAddress), 'listening');
  process.send?.({ type } satisfies Report, socket, undefined, () => socket.close());
}

/** They stand in the last column. */
function socketDrops(): number {
  const [, ...sockets] = readFileSync('/proc/net/udp', 'utf8').trim().split('\n');
  return sockets.reduce((sum, line) => sum + Number(line.trim().split(/\s+/).at(-1)), 0);
}

async function handle(request: Request): Promise<void> {
  if (request.type === 'build') await build(request.plan);
  else if (request.type === 'start') await jobs.start(request.job);
  else if (request.type === 'signal') jobs.signal(request.signal);
  else if (request.type === 'resize') jobs.resize();
  else {
    const killed = await jobs.finish();
    report({ type: 'finished', missed: socketDrops(), killed });
  }
}

process.on('message', (request: Request) =>
  handle(request).catch((error) => report({ type: 'failed', message: messageOf(error) })),
);
process.on('disconnect', () => process.exit());
