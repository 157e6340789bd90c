import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { startProcess } from './start-process.ts';

export const ROOT = resolve(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'bin/layercast.js');

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'layercast-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The files under a folder, by their paths from it. */
export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
}

/** Saves a scenario, given as text, bytes or data, and returns its path. */
export function scenarioFile(scenario, name = 'scenario.yaml', folder = scratchFolder()) {
  const path = join(folder, name);
  const isData = typeof scenario === 'object' && !(scenario instanceof Uint8Array);
  writeFileSync(path, isData ? JSON.stringify(scenario, null, 2) : scenario);
  return path;
}

/** Starts the built command, as `startProcess` does. */
export function startLayercast(args, { cwd = scratchFolder(), env = {}, node = process.execPath } = {}) {
  const started = startProcess(node, [BIN, ...args], { cwd, env: { ...process.env, ...env } });
  // Whether there are lines of progress depends on the machine's speed. `output` keeps them.
  const exited = started.exited.then((end) => ({ ...end, stderr: end.stderr.replace(/^progress: .*\n/gm, '') }));
  return { ...started, exited };
}

export function layercast(args, options) {
  return startLayercast(args, options).exited;
}

/** What this checkout gives in one process, for a deployment or an installation to equal. */
export async function oneProcessSummary(...args) {
  const { status, stdout, stderr } = await layercast(['run', ...args, '--json']);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
