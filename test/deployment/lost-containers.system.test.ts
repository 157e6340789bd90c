import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layercast, oneProcessSummary, scenarioFile, scratchFolder } from '../support/cli.ts';
import { composeProject, needCompose } from '../support/compose.ts';
import { onlySummary } from '../support/containers.js';
import { BUILDS } from '../support/docker.ts';
import { behindBottlenecks } from '../support/networks.ts';
import { outsideRun } from '../support/simulate.ts';
import { eventually } from '../support/waiting.ts';

const SCENARIO = { ...behindBottlenecks(['300kbps', '1Mbps'], 2), duration: '3s' };
const SELDOM = { interval: 500 };

/** Writes a deployment. `start` begins a run by the command that was printed for its exit status. */
async function deployed(context, ...flags) {
  const command = needCompose(context);
  const [source, folder] = [scenarioFile(SCENARIO), scratchFolder()];
  const { stdout } = await layercast(['deploy', 'compose', source, ...flags, '--out', folder]);
  const project = composeProject(command, folder, { LAYERCAST_START_TIMEOUT: '4min' });
  const words = /exit status: docker compose (.*)/.exec(stdout)[1].split(' ');
  const start = (variables) => project.start(words, variables);
  return { project, start, results: join(folder, 'layercast-results'), expected: await oneProcessSummary(source) };
}

/** Docker would take `docker kill` for a stop by hand, and restart nothing. */
function kill(context, { Id, State: { Pid } }) {
  if (!readFileSync(`/proc/${Pid}/cgroup`, 'utf8').includes(Id)) context.skip('needs an engine on this machine');
  process.kill(Pid, 'SIGKILL');
}

async function expectToSurvive(context, { project, start, results, expected }, victims) {
  const run = start({ LAYERCAST_FLAGS: '--realtime' });
  const areUp = (containers) => victims.every((service) => containers[service]?.State.Running);
  let containers;
  await expect.poll(async () => areUp((containers = await project.containers())), { ...BUILDS, ...SELDOM }).toBe(true);
  await eventually(() => run.output.stderr).toContain('"running"');
  for (const service of victims) kill(context, containers[service]);

  const { status, stderr } = await run.exited;

  expect(status, stderr).toBe(0);
  expect(onlySummary(results).run.attempts, stderr).toBe(2);
  expect(outsideRun(onlySummary(results))).toEqual(outsideRun(expected));
  rmSync(results, { recursive: true });
  return containers;
}

const expectAllToEnd = ({ project }) =>
  eventually(async () => new Set(Object.values(await project.states())), SELDOM).toEqual(new Set(['exited 0']));

test(
  'a container of each role is killed in mid-run, and the second attempt has the result of one process',
  BUILDS,
  async (context) => {
    const deployment = await deployed(context);

    const containers = await expectToSurvive(context, deployment, ['sender', 'receiver', 'router', 'linkshaper']);

    await expectAllToEnd(deployment);
    expect(containers.router.Config.Env).toContain('LAYERCAST_START_TIMEOUT=4min');
  },
);

test(
  "a killed region is replaced, and the next run's command gives that run's failure as its status",
  BUILDS,
  async (context) => {
    const deployment = await deployed(context, '--workers', '2');
    await expectToSurvive(context, deployment, ['region-1']);

    const { status, stderr } = await deployment.start({ LAYERCAST_SCENARIO: 'dmeo' }).exited;

    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('did you mean "demo"') });
    await expectAllToEnd(deployment);
  },
);
