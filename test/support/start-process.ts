import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';

/** Starts a program, which is killed when the test ends. `output` grows as it runs, and `exited` adds the status. */
export function startProcess(program, args, options?) {
  const child = spawn(program, args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const exited = new Promise((done) => child.on('close', (status, signal) => done({ status, signal, ...output })));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, exited };
}
