import { text } from 'node:stream/consumers';
import { GenericContainer, Network, Wait } from 'testcontainers';
import { expect, onTestFinished, test } from 'vitest';
import { freshClone } from '../support/checkout.ts';
import { oneProcessSummary } from '../support/cli.ts';
import { docker } from '../support/containers.js';
import { BUILDS, needDocker, testImage } from '../support/docker.ts';
import { outsideRun } from '../support/simulate.ts';

const SCENARIO = ['demo', '--set', 'duration=20s', '--seed', '3'];
const WORKERS = [
  ['sender', 0],
  ['router', 0],
  ['router', 1],
  ['linkshaper', 0],
  ['receiver', 0],
  ['receiver', 1],
];

test('the services, each in a container, give the result of one process', BUILDS, async (context) => {
  needDocker(context);
  const image = await testImage(await freshClone());
  const network = await new Network().start();
  onTestFinished(() => network.stop());
  const start = async (container) => {
    const started = await container.withNetwork(network).start();
    onTestFinished(() => started.stop());
    return started;
  };
  const client = (...command) =>
    new GenericContainer(image)
      .withEnvironment({ LAYERCAST_NATS_URL: 'nats://bus:4222', LAYERCAST_RUN: 'test' })
      .withCommand(command);

  await start(
    new GenericContainer(image)
      .withEntrypoint(['nats-server'])
      .withNetworkAliases('bus')
      .withWaitStrategy(Wait.forLogMessage('Server is ready')),
  );
  const workers = [];
  for (const [role, shard] of WORKERS) workers.push(await start(client('serve', role, '--shard', String(shard))));
  const conductor = await start(client('run', ...SCENARIO, '--no-spawn', '--shards', 'router=2,receiver=2', '--json'));

  const statuses = await docker('wait', ...[conductor, ...workers].map((container) => container.getId()));
  expect(statuses.split('\n'), await text(await conductor.logs())).toEqual(Array(1 + WORKERS.length).fill('0'));
  const summary = JSON.parse(await docker('logs', conductor.getId()));
  expect(summary.run.workers).toBe(WORKERS.length);
  expect(outsideRun(summary)).toEqual(outsideRun(await oneProcessSummary(...SCENARIO)));
});
