import { spawnSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { buildImage, docker, uniqueName } from './containers.js';
import { needProgram } from './programs.ts';

/** For a test that installs packages or builds an image, which is slow on a busy machine. */
export const BUILDS = { timeout: 900_000 };

export function needDocker(context) {
  needProgram(context, 'docker');
  if (spawnSync('docker', ['info']).status !== 0) context.skip('needs a Docker engine: apt-get install docker.io');
}

/** A name for an image that goes when the test ends. Its layers stay, for the next test's build. */
export function imageName() {
  const name = `${uniqueName()}:test`;
  onTestFinished(() => docker('rmi', '--force', '--no-prune', name).catch(() => {}));
  return name;
}

export async function testImage(folder) {
  const name = imageName();
  await buildImage(folder, name);
  return name;
}
