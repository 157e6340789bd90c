import { execFile, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { layercast, ROOT, scratchFolder } from './cli.ts';
import { needProgram } from './programs.ts';

/** Runs a program and gives its output. A failure carries both streams. */
export async function output(program, args, options) {
  try {
    return (await promisify(execFile)(program, args, { maxBuffer: 1 << 28, ...options })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${String(error.stdout).slice(-4000)}`, { cause: error });
  }
}

export const docker = (...args) => output('docker', args);
export const uniqueName = () => `layercast-test-${randomBytes(4).toString('hex')}`;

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

/** The base images that the environment names in place of the official ones. */
export function baseImages() {
  const named = ['NODE_IMAGE', 'NATS_IMAGE'].map((name) => [name, process.env[`LAYERCAST_${name}`]]);
  return Object.fromEntries(named.filter(([, image]) => image));
}

export async function buildImage(folder, name = imageName()) {
  const buildArgs = Object.entries(baseImages()).flatMap((pair) => ['--build-arg', pair.join('=')]);
  await docker('build', ...buildArgs, '--tag', name, folder);
  return name;
}

/** The checkout as a fresh clone has it: nothing installed, nothing built. */
export async function freshClone(folder = scratchFolder()) {
  const listed = await output('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const path of listed.split('\0').filter((path) => path && existsSync(join(ROOT, path)))) {
    cpSync(join(ROOT, path), join(folder, path));
  }
  return folder;
}

/** The summary of the only run under a folder of results. */
export function onlySummary(results) {
  const summaries = readdirSync(results, { recursive: true }).filter((path) => path.endsWith('summary.json'));
  if (summaries.length !== 1) throw new Error(`expected one run in ${results}, found ${summaries.length}`);
  return JSON.parse(readFileSync(join(results, summaries[0]), 'utf8'));
}

export async function oneProcessSummary(...args) {
  const { status, stdout, stderr } = await layercast(['run', ...args, '--json']);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
