import { randomUUID } from 'node:crypto';
import { connect } from '@nats-io/transport-node';
import { expect, onTestFinished } from 'vitest';
import { ROLES } from '../../scenario/placement/shards.ts';
import { scenarioFile, startLayercast } from './cli.ts';
import { outsideRun, simulate } from './simulate.ts';
import { eventually, until } from './waiting.ts';

/** A lossy session in which joins, leaves, reports and data all cross the bus. It takes 25 rounds a second. */
export function smallSession(duration, seed = 1) {
  const link = { bandwidth: '10Mbps', delay: '40ms' };
  const params = { minJoinTimer: '1s', detectionTime: '1s', detectionDeviation: '200ms' };
  return {
    name: 'small',
    duration,
    seed,
    routers: ['core', 'edge'],
    hosts: ['source', { name: 'viewer', count: 3 }],
    links: [
      { from: 'source', to: 'core', ...link },
      { from: 'core', to: 'edge', ...link, bandwidth: '300kbps', queue: { limit: 10 } },
      { from: 'edge', to: 'viewer', ...link, loss: { rate: '1%' } },
    ],
    sessions: [{ protocol: 'rlm', sender: 'source', receivers: ['viewer'], params }],
  };
}

/** Starts the processes of one run, each when the test says so. */
export function planRun(scenario) {
  const id = randomUUID().slice(0, 8);
  const file = scenarioFile(scenario);
  const start = (args, url, flags, options) =>
    startLayercast([...args, '--nats-url', url, '--run', id, '--log-level', 'info', ...flags], options);
  const worker = (url, role, flags = [], options?) => start(['serve', role], url, flags, options);
  return {
    id,
    worker,
    workers: (url, flags?) => ROLES.map((role) => worker(url, role, flags)),
    conductor: (url, flags = [], options?) => start(['run', file, '--json'], url, flags, options),
    /** Every process succeeds, and the first, the conductor, prints what one process would. */
    async expectSameResult(...processes) {
      const exits = await Promise.all(processes.map(({ exited }) => exited));
      for (const { status, stderr } of exits) expect(status, stderr).toBe(0);
      expect(outsideRun(JSON.parse(exits[0].stdout))).toEqual(outsideRun(simulate(file).summary));
    },
  };
}

export async function logged({ output }, text) {
  await eventually(() => output.stderr).toContain(text);
}

export const notLogLines = (stderr) => stderr.split('\n').filter((line) => line !== '' && !line.startsWith('{'));

/** Of a worker that the conductor started, from their shared log. */
export async function pidOf({ output }, name) {
  return Number((await until(() => new RegExp(`"name":"${name}","pid":(\\d+),`).exec(output.stderr)))[1]);
}

/** A client that knows nothing of Layercast, until the test ends. */
export async function plainClient(url, token?) {
  const client = await connect({ servers: url, token, noEcho: true, reconnect: false });
  onTestFinished(() => client.close());
  return client;
}

/** Resolves when the base layer has been flowing for about a second of the scenario. */
export async function packetsFlow(url, id, token?) {
  const client = await plainClient(url, token);
  await client.subscribe(`layercast.${id}.group.0.1`, { max: 12, callback() {} }).closed;
}
