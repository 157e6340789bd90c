import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type NatsConnection } from '@nats-io/transport-node';
import { NATS_PORT } from '../image-layout.ts';
import { supervise } from './supervise.ts';

const MONITOR = '127.0.0.1:8222';
const CONFIG = '/tmp/nats.conf';
const POLL_MS = 250;
const TERMINATED = 143;

/** In seconds. */
interface Timeouts {
  /** For a client, while the run is not over. */
  readonly wait: number;
  /** For a client to come back after the run is over. */
  readonly linger: number;
}

/** Follows the run on the server, as one more client. */
class Onlooker {
  /** Whether any other client has come. */
  used = false;
  /** Whether a conductor has said that its run is over. */
  over = false;
  private connection: NatsConnection | undefined = undefined;

  constructor(private readonly token: string | undefined) {}

  async seesClients(): Promise<boolean> {
    try {
      if (this.connection?.isClosed() ?? true) await this.join();
      const counts = (await (await fetch(`http://${MONITOR}/varz`)).json()) as Record<string, number>;
      this.used ||= counts.total_connections > 1;
      return counts.connections > 1;
    } catch {
      // The server is starting or ending.
      return false;
    }
  }

  private async join(): Promise<void> {
    this.connection = await connect({ servers: `127.0.0.1:${NATS_PORT}`, token: this.token, reconnect: false });
    this.connection.subscribe('layercast.*.end', { callback: () => void (this.over = true) });
  }
}

/** Runs nats-server for one run. Each process of the run holds a connection to its end, so the server ends last. */
export async function serveNats({ wait, linger }: Timeouts): Promise<number> {
  // In a file, because any user of the machine can read a command line.
  const token = process.env.LAYERCAST_NATS_TOKEN || undefined;
  const authorization = token ? `authorization { token: ${JSON.stringify(token)} }` : '';
  writeFileSync(CONFIG, `port: ${NATS_PORT}\nhttp: "${MONITOR}"\n${authorization}\n`, { mode: 0o600 });
  const replaceable = process.env.LAYERCAST_REPLACEABLE === '1';

  const server = spawn('nats-server', ['--config', CONFIG], { stdio: 'inherit' });
  const exited = supervise(server);
  const run = new Onlooker(token);
  // Where lost containers are replaced, all clients can be away at once in mid-run.
  const isOver = (): boolean => run.over || (run.used && !replaceable);
  let idleMs = 0;
  while (idleMs <= (isOver() ? linger : wait) * 1000) {
    const status = await Promise.race([exited, sleep(POLL_MS)]);
    // nats-server answers a signal with 0, which would tell the platform that no other is needed.
    if (status !== undefined) return status === 0 && replaceable && !run.over ? TERMINATED : status;
    idleMs = (await run.seesClients()) ? 0 : idleMs + POLL_MS;
  }
  server.kill('SIGINT');
  await exited;
  if (isOver()) return 0;
  console.error(`no worker or conductor connected within ${wait} s`);
  // Another server would wait in vain too.
  return replaceable ? 0 : 1;
}
