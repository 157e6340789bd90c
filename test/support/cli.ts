import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'bin/layercast.js');

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'layercast-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Saves a scenario, given as text, bytes or data, and returns its path. */
export function scenarioFile(scenario, name = 'scenario.yaml', folder = scratchFolder()) {
  const path = join(folder, name);
  const isData = typeof scenario === 'object' && !(scenario instanceof Uint8Array);
  writeFileSync(path, isData ? JSON.stringify(scenario, null, 2) : scenario);
  return path;
}

/** Starts the built command. `output` grows as it runs, and `exited` gives it with the status. */
export function startLayercast(args, { cwd = scratchFolder(), env = {}, node = process.execPath } = {}) {
  const child = spawn(node, [BIN, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const exited = new Promise((done) => child.on('close', (status, signal) => done({ status, signal, ...output })));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, exited };
}

export function layercast(args, options) {
  return startLayercast(args, options).exited;
}
