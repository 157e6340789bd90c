import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { NATS_PORT } from '../image-layout.ts';
import { supervise } from './supervise.ts';

const MONITOR = '127.0.0.1:8222';
const CONFIG = '/tmp/nats.conf';
const POLL_MS = 250;

/** In seconds. */
interface Patience {
  /** For the first client. */
  readonly wait: number;
  /** For a client to come back after the last has gone. */
  readonly linger: number;
}

interface Connections {
  readonly connections: number;
  readonly total_connections: number;
}

async function countConnections(): Promise<Connections | undefined> {
  try {
    return (await (await fetch(`http://${MONITOR}/varz`)).json()) as Connections;
  } catch {
    return undefined;
  }
}

/** Runs nats-server for one run. Each process of the run holds a connection until it exits, so the server ends last. */
export async function serveNats({ wait, linger }: Patience): Promise<number> {
  // In a file, because any user of the machine can read a command line.
  const token = process.env.LAYERCAST_NATS_TOKEN;
  const authorization = token ? `authorization { token: ${JSON.stringify(token)} }` : '';
  writeFileSync(CONFIG, `port: ${NATS_PORT}\nhttp: "${MONITOR}"\n${authorization}\n`, { mode: 0o600 });

  const server = spawn('nats-server', ['--config', CONFIG], { stdio: 'inherit' });
  const exited = supervise(server);
  let used = false;
  let idleMs = 0;
  while (idleMs < (used ? linger : wait) * 1000) {
    const status = await Promise.race([exited, sleep(POLL_MS)]);
    if (status !== undefined) return status;
    const counts = await countConnections();
    const firstUse: boolean = !used && counts !== undefined && counts.total_connections > 0;
    used ||= firstUse;
    idleMs = firstUse || counts?.connections ? 0 : idleMs + POLL_MS;
  }
  server.kill('SIGINT');
  await exited;
  if (!used) throw new Error(`no worker or conductor connected within ${wait} s`);
  return 0;
}
