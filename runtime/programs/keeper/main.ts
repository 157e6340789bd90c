// The keeper runs inside the namespaces of one `layercast exec`. It builds the hosts and starts their programs, and
// carries no packet.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { messageOf } from '../../../core/errors.ts';
import type { Order, Plan, Report } from '../messages.ts';
import { TUNNEL } from '../tunnels.ts';
import { buildHosts } from './build-hosts.ts';
import { Jobs } from './jobs.ts';
import { giveNames } from './names.ts';

let jobs: Jobs;

function report(news: Report): void {
  process.send?.(news, undefined, undefined, () => {});
}

async function build(plan: Plan): Promise<void> {
  giveNames(plan);
  jobs = new Jobs(plan, await buildHosts(plan), report);
  await handOver('inlet', TUNNEL.port);
  await handOver('outlet', 0);
}

/** A socket stays in the network namespace where it was made, whichever process holds it. */
async function handOver(type: 'inlet' | 'outlet', port: number): Promise<void> {
  const socket = createSocket('udp4');
  await once(socket.bind(port, TUNNEL.socketAddress), 'listening');
  process.send?.({ type } satisfies Report, socket, undefined, () => socket.close());
}

/** They stand in the last column. */
function socketDrops(): number {
  const [, ...sockets] = readFileSync('/proc/net/udp', 'utf8').trim().split('\n');
  return sockets.reduce((sum, line) => sum + Number(line.trim().split(/\s+/).at(-1)), 0);
}

async function obey(order: Order): Promise<void> {
  if (order.type === 'build') await build(order.plan);
  else if (order.type === 'start') await jobs.start(order.job);
  else if (order.type === 'signal') jobs.signal(order.signal);
  else if (order.type === 'resize') jobs.resize();
  else {
    const killed = await jobs.finish();
    report({ type: 'finished', missed: socketDrops(), killed });
  }
}

process.on('message', (order: Order) =>
  obey(order).catch((error) => report({ type: 'failed', message: messageOf(error) })),
);
process.on('disconnect', () => process.exit());
