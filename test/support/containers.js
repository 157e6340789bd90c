// What the container tests share with bench/, which is why it is plain JavaScript.
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Runs a program and gives both of its streams. A failure carries them too. */
export async function execute(program, args, options) {
  try {
    return await promisify(execFile)(program, args, { maxBuffer: 1 << 28, ...options });
  } catch (error) {
    throw new Error(`${error.message}\n${String(error.stdout).slice(-4000)}`, { cause: error });
  }
}

export const output = async (...command) => (await execute(...command)).stdout;
export const docker = async (...args) => (await output('docker', args)).trim();
export const uniqueName = () => `layercast-test-${randomBytes(4).toString('hex')}`;

/** The environment may name base images in place of the official ones. */
export function buildImage(folder, name) {
  const bases = ['NODE_IMAGE', 'NATS_IMAGE'].filter((key) => process.env[`LAYERCAST_${key}`]);
  const buildArgs = bases.map((key) => `--build-arg=${key}=${process.env[`LAYERCAST_${key}`]}`);
  return docker('build', ...buildArgs, '--tag', name, folder);
}

/** The summary of the only run under a folder of results. */
export function onlySummary(results) {
  const summaries = readdirSync(results, { recursive: true }).filter((path) => path.endsWith('summary.json'));
  if (summaries.length !== 1) throw new Error(`expected one run in ${results}, found ${summaries.length}`);
  return JSON.parse(readFileSync(join(results, summaries[0]), 'utf8'));
}
