import { spawnSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { docker, output, uniqueName } from './containers.js';
import { imageName, needDocker } from './docker.ts';
import { startProcess } from './start-process.ts';

/** The words of a Compose command. Without it the test is skipped, which is a failure under CI. */
export function needCompose(context, command = 'docker compose') {
  needDocker(context);
  const [program, ...prefix] = command.split(' ');
  if (spawnSync(program, [...prefix, 'version']).status !== 0) context.skip(`needs ${command}: see .ci/run`);
  return [program, ...prefix];
}

/** The Compose project in a folder. It is taken down when the test ends. */
export function composeProject([program, ...prefix], cwd, variables = {}) {
  const name = uniqueName();
  const image = imageName();
  const env = { ...process.env, COMPOSE_PROJECT_NAME: name, COMPOSE_HTTP_TIMEOUT: '240', LAYERCAST_IMAGE: image };
  const compose = (...args) => output(program, [...prefix, ...args], { cwd, env: { ...env, ...variables } });
  /** Starts a command as `startProcess` does, with more variables. */
  const start = (args, more) =>
    startProcess(program, [...prefix, ...args], { cwd, env: { ...env, ...variables, ...more } });
  onTestFinished(() => compose('down', '--remove-orphans', '--timeout', '1'));

  /** What `docker inspect` says of each container, by service. */
  async function containers() {
    const ids = await docker('ps', '--all', '--quiet', '--filter', `label=com.docker.compose.project=${name}`);
    const inspected = ids === '' ? [] : JSON.parse(await docker('inspect', ...ids.split('\n')));
    return Object.fromEntries(inspected.map((one) => [one.Config.Labels['com.docker.compose.service'], one]));
  }

  async function states() {
    const entries = Object.entries(await containers());
    return Object.fromEntries(entries.map(([service, { State }]) => [service, `${State.Status} ${State.ExitCode}`]));
  }

  return { compose, start, containers, states, image };
}
