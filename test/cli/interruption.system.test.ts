import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, startLayercast } from '../support/cli.ts';
import { oneLink } from '../support/networks.ts';
import { folderWith } from '../support/plugins.ts';
import { findProgram, needProgram } from '../support/programs.ts';
import { startProcess } from '../support/start-process.ts';
import { filmOverLink } from '../support/video.ts';
import { until } from '../support/waiting.ts';

const ENDLESS = { 'net.json': oneLink({}, {}, { duration: '1h' }) };
const RUN = ['run', 'net.json', '--out', 'out'];
const listing = (...path) => (existsSync(join(...path)) ? readdirSync(join(...path)) : []);
const hasBegun = (cwd) => listing(cwd, 'out').length > 0;
const summaryIn = (...path) => JSON.parse(readFileSync(join(...path, 'summary.json'), 'utf8'));

/** An environment in which each large write takes a second, as on a slow disk. */
function slowDisk(cwd) {
  const code = `const fs = require('node:fs'), real = fs.writeFileSync;
    fs.writeFileSync = (file, data, ...rest) => {
      if (data.length > 500000) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
      return real(file, data, ...rest);
    };
    require('node:module').syncBuiltinESMExports();`;
  writeFileSync(join(cwd, 'slow.cjs'), code);
  return { NODE_OPTIONS: '-r ./slow.cjs' };
}
const LONG_SERIES = { 'net.json': oneLink({}, { rate: '8kbps' }, { duration: '600s', record: { interval: '1ms' } }) };

test('one Ctrl-C under npx, which passes it on, counts once', async () => {
  const cwd = folderWith({ ...ENDLESS, 'package.json': { name: 'mine', bin: { layercast: 'start.mjs' } } });
  writeFileSync(join(cwd, 'start.mjs'), `#!/usr/bin/env node\nimport '${BIN}';`, { mode: 0o755 });
  const args = ['--offline', `--cache=${cwd}/cache`, '--script-shell=/bin/bash', 'layercast', ...RUN, '--realtime'];
  const { child, exited } = startProcess('npx', args, { cwd, detached: true });
  await until(() => hasBegun(cwd));
  process.kill(-child.pid, 'SIGINT');
  expect((await exited).stderr).toContain('marked incomplete');
  expect(summaryIn(cwd, 'out').complete).toBe(false);
});

test('a terminal that closes leaves the results so far', async (context) => {
  const cwd = folderWith(ENDLESS);
  // As a shell does, this passes the hangup on to its job.
  const command = `'${process.execPath}' '${BIN}' ${RUN.join(' ')} --realtime &
    trap 'kill -HUP $!; wait $!; echo $? > .status; mv .status status' HUP; wait`;
  const { child, output } = startProcess(needProgram(context, 'script'), ['-qfc', command, '/dev/null'], { cwd });
  await until(() => output.stdout.includes('of 3600 s'));
  child.kill('SIGKILL');
  await until(() => existsSync(join(cwd, 'status')));
  expect(readFileSync(join(cwd, 'status'), 'utf8')).toBe('1\n');
  expect(summaryIn(cwd, 'out').complete).toBe(false);
});

test('Ctrl-C during a long write keeps the figures beside the folder, and the phase shows off a terminal', async () => {
  const cwd = folderWith(LONG_SERIES);
  const { child, output, exited } = startLayercast(RUN, { cwd, env: slowDisk(cwd) });
  await until(() => /^progress: writing receivers\.csv, \d+ MB/m.test(output.stderr));
  child.kill('SIGINT');
  expect(await exited).toMatchObject({ status: 1, stderr: expect.stringContaining('without the CSV files') });
  expect(existsSync(join(cwd, 'out'))).toBe(false);
  expect(listing(cwd, 'out-incomplete')).toEqual(['report.html', 'scenario.json', 'summary.json']);
  expect(summaryIn(cwd, 'out-incomplete')).toMatchObject({ complete: false, duration: 600 });
});

test('a second Ctrl-C ends it at once, and leaves no draft', async () => {
  const cwd = folderWith(LONG_SERIES);
  const { child, exited } = startLayercast(RUN, { cwd, env: slowDisk(cwd) });
  await until(() => listing(cwd, 'out').some((stage) => listing(cwd, 'out', stage, 'new').length > 0));
  const presses = setInterval(() => child.kill('SIGINT'), 100);
  expect((await exited.finally(() => clearInterval(presses))).signal).toBe('SIGINT');
  expect(listing(cwd, 'out')).toEqual([]);
});

test.for([
  ['encoded', '*', 'stopped before the run began', []],
  ['judged', '*/video/*', "without the video's figures and marked incomplete", ['receivers.csv', 'summary.json']],
])('SIGTERM while video is %s ends ffmpeg', async ([, stalls, message, files], context) => {
  needProgram(context, 'ffmpeg');
  const session = { protocol: 'cbr', params: { rate: '100kbps' }, video: { width: 64, length: '1s' } };
  const cwd = folderWith({ 'net.json': filmOverLink(session, {}, { duration: '4s' }) });
  mkdirSync(join(cwd, 'bin'));
  const stalling = `#!/bin/sh\ncase "$*" in *-version) ;; ${stalls}) : > stalled; exec sleep 200;; esac\nexec ${findProgram('ffmpeg')} "$@"`;
  writeFileSync(join(cwd, 'bin/ffmpeg'), stalling, { mode: 0o755 });
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, LAYERCAST_CACHE: join(cwd, 'cache') };
  const { child, exited } = startLayercast(RUN, { cwd, env });
  await until(() => existsSync(join(cwd, 'stalled')));
  child.kill('SIGTERM');
  expect(await exited).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(listing(cwd, 'out').filter((name) => /^(receivers|summary|video|\.)/.test(name))).toEqual(files);
  expect(listing(cwd, 'cache').filter((name) => name.startsWith('unfinished'))).toEqual([]);
});

test('a sweep of a million seeds stops, with its tables', async () => {
  const cwd = folderWith({ 'net.json': oneLink({}, {}, { duration: '1s' }) });
  const { child, exited } = startLayercast(['sweep', 'net.json', '--seeds', '1000000', '--out', 'out'], { cwd });
  await until(() => listing(cwd, 'out/runs').some((name) => name.endsWith('.json')));
  child.kill('SIGINT');
  child.kill('SIGTERM');
  expect(await exited).toMatchObject({ status: 1, stderr: expect.stringMatching(/of 1,000,000 runs to go/) });
  expect(readFileSync(join(cwd, 'out/runs.csv'), 'utf8')).toMatch(/^run,seed,.*\n\d/);
});
