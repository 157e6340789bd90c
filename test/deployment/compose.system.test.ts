import { chmodSync, lchownSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { awkwardScenario } from '../support/awkward-inputs.ts';
import { freshClone } from '../support/checkout.ts';
import { layercast, oneProcessSummary, scenarioFile, scratchFolder } from '../support/cli.ts';
import { composeProject, needCompose } from '../support/compose.ts';
import { docker, onlySummary } from '../support/containers.js';
import { BUILDS } from '../support/docker.ts';
import { sessionOverLink } from '../support/networks.ts';
import { needProgram } from '../support/programs.ts';
import { outsideRun } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';

const SERVICES = ['nats', 'sender', 'receiver', 'router', 'linkshaper', 'conductor'];
const SHORTER = ['--set', 'duration=60s'];
const SELDOM = { interval: 500 };

const allExited = (services) => Object.fromEntries(services.map((service) => [service, 'exited 0']));
const tree = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((path) => join(folder, path))];
const ownersOf = (folder) => [...new Set(tree(folder).map((path) => statSync(path).uid))];
const publishedPorts = ({ HostConfig }) => Object.values(HostConfig.PortBindings ?? {}).flat();

async function usersIn({ Id }) {
  const lines = (await docker('top', Id, '-o', 'pid,uid')).split('\n').slice(1);
  return [...new Set(lines.map((line) => Number(line.trim().split(/\s+/)[1])))];
}

/** Fetches a page as a browser on the engine's own machine would. */
function fetchOnHost(image, url) {
  const script = 'fetch(process.argv[1]).then((reply) => reply.text()).then(console.log)';
  return docker('run', '--rm', '--network=host', '--entrypoint=node', image, '-e', script, url);
}

test.for(['docker compose', 'docker-compose'])(
  'on a fresh clone, `%s up` builds the image, runs the demo as one process does, and ends',
  BUILDS,
  async (words, context) => {
    const command = needCompose(context, words);
    const folder = join(await freshClone(), 'deploy/compose');
    // Neither root nor the image's own user, so that neither can pass for the owner.
    const user = process.getuid() || 4321;
    for (const path of tree(folder)) lchownSync(path, user, process.getgid() || user);
    const project = composeProject(command, folder, { LAYERCAST_FLAGS: SHORTER.join(' ') });

    const log = await project.compose('up');

    expect(await project.states(), log).toEqual(allExited(SERVICES));
    const results = join(folder, 'layercast-results');
    expect(outsideRun(onlySummary(results))).toEqual(outsideRun(await oneProcessSummary('demo', ...SHORTER)));
    expect(onlySummary(results).run.workers).toBe(4);
    expect(ownersOf(results)).toEqual([user]);
    expect(log).toContain('layercast-results/demo/report.html');
    const containers = Object.values(await project.containers());
    expect(new Set(containers.map(({ Image }) => Image)).size).toBe(1);
    expect(containers.flatMap(publishedPorts)).toEqual([]);
  },
);

test(
  'a scenario chosen by a variable is live on loopback, with nothing as root, until it is stopped',
  BUILDS,
  async (context) => {
    const command = needCompose(context);
    const folder = join(await freshClone(), 'deploy/compose');
    const scenario = sessionOverLink({ protocol: 'rlm' }, { bandwidth: '1Mbps' }, { name: 'mine', duration: '3600s' });
    chmodSync(scenarioFile(scenario, 'my own.json', join(folder, 'scenario')), 0o644);
    const port = String(20_000 + (process.pid % 10_000));
    const project = composeProject(command, folder, {
      COMPOSE_FILE: 'compose.yaml:compose.live.yaml',
      LAYERCAST_SCENARIO: 'scenario/my own.json',
      LAYERCAST_FLAGS: '--seed 7 --realtime',
      LAYERCAST_LIVE_PORT: port,
    });

    await project.compose('up', '--detach');

    await eventually(() => fetchOnHost(project.image, `http://127.0.0.1:${port}/`), SELDOM).toMatch(/<title>.*mine/);
    const containers = await project.containers();
    expect(Object.values(containers).flatMap(publishedPorts)).toEqual([{ HostIp: '127.0.0.1', HostPort: port }]);
    for (const service of SERVICES) expect(await usersIn(containers[service]), service).not.toContain(0);

    await eventually(() => project.compose('logs', 'conductor'), SELDOM).toContain('"running"');
    await project.compose('stop');

    const results = join(folder, 'layercast-results');
    expect(onlySummary(results)).toMatchObject({ name: 'mine', seed: 7, complete: false });
    expect(ownersOf(results)).toEqual([process.getuid()]);
  },
);

test(
  'one container for each node runs a trace, a clip and a plug-in, however they are named',
  BUILDS,
  async (context) => {
    const command = needCompose(context);
    const source = awkwardScenario({ ffmpeg: needProgram(context, 'ffmpeg') });
    const folder = scratchFolder();
    expect((await layercast(['deploy', 'compose', ...source, '--per-node', '--out', folder])).status).toBe(0);
    const project = composeProject(command, folder);

    const log = await project.compose('up');

    const workers = ['sender', 'receiver', 'router-0', 'router-1', 'linkshaper-0', 'linkshaper-1', 'linkshaper-2'];
    expect(await project.states(), log).toEqual(allExited(['nats', 'conductor', ...workers]));
    const summary = onlySummary(join(folder, 'layercast-results'));
    expect(summary.receivers[0].packets).toBeGreaterThan(0);
    expect(summary.receivers[1].psnr).toBeGreaterThan(0);
    expect(readFileSync(join(folder, 'compose.yaml'), 'utf8')).toContain('FFMPEG:-true');
    expect(outsideRun(summary)).toEqual(outsideRun(await oneProcessSummary(...source)));
  },
);
