import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './cli.ts';
import { findProgram, needProgram } from './programs.ts';

/** A real NATS server on loopback until the test ends: nats-server from the PATH, or else a container. */
export async function startNats(context) {
  if (findProgram('nats-server') || !findProgram('docker')) return startNatsProcess(context);
  const { GenericContainer, Wait } = await import('testcontainers');
  const container = await new GenericContainer(process.env.NATS_IMAGE ?? 'nats:2')
    .withExposedPorts(4222)
    .withWaitStrategy(Wait.forLogMessage('Server is ready'))
    .start()
    .catch(() => context.skip('needs nats-server (apt-get install nats-server), or Docker with the nats image'));
  const stop = async () => void (await container.stop());
  onTestFinished(stop);
  return { url: `nats://${container.getHost()}:${container.getMappedPort(4222)}`, stop };
}

/** For tests that configure or restart the server. `config` is the text of its configuration file. */
export async function startNatsProcess(context, { port = -1, config = '' } = {}) {
  const file = join(scratchFolder(), 'nats.conf');
  writeFileSync(file, `host: 127.0.0.1\nport: ${port}\n${config}\n`);
  const child = spawn(needProgram(context, 'nats-server'), ['-c', file], { stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(child, 'close');
  const stop = async () => void (child.kill('SIGKILL'), await closed);
  onTestFinished(stop);

  const lastWords = config.includes('cluster') ? ['Server is ready', 'Listening for route'] : ['Server is ready'];
  let log = '';
  await new Promise((ready, fail) => {
    child.stderr.setEncoding('utf8').on('data', (text) => {
      log += text;
      if (lastWords.every((words) => log.includes(words))) ready();
    });
    closed.then(() => fail(new Error(`nats-server did not start:\n${log}`)));
  });
  const portFor = (kind) => Number(new RegExp(`Listening for ${kind} connections on \\S+:(\\d+)`).exec(log)?.[1]);
  return { url: `nats://127.0.0.1:${portFor('client')}`, port: portFor('client'), routePort: portFor('route'), stop };
}
