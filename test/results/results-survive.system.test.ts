import { spawnSync } from 'node:child_process';
import {
  cpSync,
  rmSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sha256 } from '../../results/sha256.ts';
import { clearLeftovers } from '../../results/stage.ts';
import { BIN, layercast, scenarioFile, startLayercast } from '../support/cli.ts';
import { oneLink } from '../support/networks.ts';
import { folderWith } from '../support/plugins.ts';
import { needProgram } from '../support/programs.ts';
import { until } from '../support/waiting.ts';

const NET = oneLink({}, {}, { duration: '2s' });
const ENDLESS = ['--set', 'duration=1h', '--realtime'];
const summaryIn = (...path) => JSON.parse(readFileSync(join(...path, 'summary.json'), 'utf8'));
const hiddenIn = (folder) => (existsSync(folder) ? readdirSync(folder).filter((name) => name.startsWith('.')) : []);

/** What a reader finds in a folder: the hash of each file that opens. */
function contents(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => !/(^|\/)\./.test(name));
  const files = names.filter((name) => existsSync(join(folder, name)) && !lstatSync(join(folder, name)).isDirectory());
  return Object.fromEntries(files.map((name) => [name, sha256(readFileSync(join(folder, name)))]));
}

/** A folder with net.json, and in out/ a complete run with a capture, and two files of the user's. */
async function earlierRun() {
  const cwd = folderWith({ 'net.json': NET });
  const out = join(cwd, 'out');
  await layercast(['run', 'net.json', '--out', 'out', '--pcap', 'a:b'], { cwd });
  for (const name of ['notes.txt', 'lab-to-office.pcap']) writeFileSync(join(out, name), 'mine');
  return { cwd, out, before: contents(out), force: ['run', 'net.json', '--out', 'out', '--force'] };
}

/** Loaded before the command: it dies at its Nth change to a folder, or finds a disk that has no links. */
const SABOTAGE = `const fs = require('node:fs');
  let left = Number(process.env.DIE_AT);
  for (const name of ['renameSync', 'linkSync', 'symlinkSync', 'rmSync']) {
    const real = fs[name];
    fs[name] = (...args) => {
      if (process.env.NO_LINKS && /link/i.test(name)) throw Object.assign(new Error(), { code: 'EPERM' });
      if (--left === 0) process.kill(process.pid, 'SIGKILL');
      return real(...args);
    };
  }
  require('node:module').syncBuiltinESMExports();`;

test.for([
  ['with links', ''],
  ['without links, once it is cleared', '1'],
])('a kill at any step of the swap leaves the old folder or the new one, %s', async ([, NO_LINKS]) => {
  const { cwd, out, before, force } = await earlierRun();
  cpSync(out, join(cwd, 'kept'), { recursive: true });
  const sabotage = scenarioFile(SABOTAGE, 'sabotage.cjs', cwd);
  const args = ['-r', sabotage, BIN, ...force, '--set', 'duration=3s', '--pcap', 'b:a'];
  const sides = [];
  for (let step = 1, killed = true; killed; step += NO_LINKS ? 3 : 2) {
    rmSync(out, { recursive: true });
    cpSync(join(cwd, 'kept'), out, { recursive: true });
    killed = spawnSync(process.execPath, args, { cwd, env: { DIE_AT: step, NO_LINKS } }).signal === 'SIGKILL';
    const found = contents(out);
    clearLeftovers(out);
    const cleared = contents(out);
    if (!NO_LINKS) expect(found).toEqual(cleared);
    expect(readdirSync(out).sort()).toEqual(Object.keys(cleared).sort());
    expect(readdirSync(out).filter((name) => lstatSync(join(out, name)).isSymbolicLink())).toEqual([]);
    sides.push(summaryIn(out).duration);
    if (sides.at(-1) === 2) expect(cleared).toEqual(before);
    else {
      const unchanged = Object.keys(cleared).filter((name) => cleared[name] === before[name]);
      // Constant-rate traffic has no machine and no plot.
      expect(unchanged.sort()).toEqual(['lab-to-office.pcap', 'notes.txt', 'plots.csv', 'transitions.csv']);
      expect(Object.keys(cleared).sort()).toEqual(
        Object.keys(before).join().replace('a-to-b', 'b-to-a').split(',').sort(),
      );
    }
  }
  expect(sides.join('')).toMatch(/^2{2,}3{2,}$/);
});

test('a full disk that is also a mount point keeps the earlier results, and takes an incomplete run within it', async (context) => {
  needProgram(context, 'unshare');
  const cwd = folderWith({ 'net.json': NET });
  mkdirSync(join(cwd, 'out'));
  const run = `"$0" "$1" run net.json --out out --force`;
  const script = `mount -t tmpfs -o size=2m small out && ${run} >/dev/null && cp -r out before
    ${run} --set record.interval=1ms --set duration=100s; echo "status $?"; cp -r out after
    ${run} ${ENDLESS.join(' ')} --pcap a:b >/dev/null & until ls out/.layercast-*/new/*.pcap >/dev/null 2>&1; do sleep 0.05; done
    kill $!; wait; cp -r out last`;
  const { stdout, stderr } = spawnSync('unshare', ['-rm', 'sh', '-c', script, process.execPath, BIN], {
    cwd,
    encoding: 'utf8',
  });
  expect([stdout, stderr]).toEqual([
    'status 1\n',
    expect.stringContaining('error: cannot write out/receivers.csv: the disk is full\n'),
  ]);
  expect(contents(join(cwd, 'after'))).toEqual(contents(join(cwd, 'before')));
  expect(hiddenIn(join(cwd, 'after'))).toEqual([]);
  expect([summaryIn(cwd, 'last').complete, summaryIn(cwd, 'last/incomplete').complete]).toEqual([true, false]);
});

test('an incomplete run goes beside a complete one, with its capture', async () => {
  const { cwd, out, before, force } = await earlierRun();
  for (const place of ['out-incomplete', 'out-incomplete-2']) {
    const { child, exited } = startLayercast([...force, ...ENDLESS, '--pcap', 'a:b'], { cwd });
    await until(() => hiddenIn(out).length > 0);
    child.kill('SIGINT');
    expect(await exited).toMatchObject({ status: 1, stderr: expect.stringContaining(`are in ${place}, marked`) });
    expect([summaryIn(cwd, place).complete, existsSync(join(cwd, place, 'a-to-b.pcap'))]).toEqual([false, true]);
  }
  expect([contents(out), hiddenIn(out)]).toEqual([before, []]);
});

test.for([
  ['a folder that is named', ['--out', 'layercast-results/net']],
  ['the default folder', []],
])('what a killed run left in %s does not block a retry, and goes', async ([, flags]) => {
  const cwd = folderWith({ 'net.json': NET });
  const out = join(cwd, 'layercast-results/net');
  const { child, exited } = startLayercast(['run', 'net.json', ...flags, ...ENDLESS], { cwd });
  await until(() => hiddenIn(out).length > 0);
  child.kill('SIGKILL');
  await exited;
  writeFileSync(join(out, `.links.csv.${child.pid}.part`), 'half');
  expect((await layercast(['run', 'net.json', ...flags], { cwd })).status).toBe(0);
  expect([summaryIn(out).complete, hiddenIn(out)]).toEqual([true, []]);
});

test('a folder can be run into itself, through a link or as the working directory', async () => {
  const cwd = folderWith({
    'net.json': oneLink({ trace: 'a.trace' }, {}, { duration: '2s' }),
    'a.trace': '3\n',
    'b.trace': '4\n',
  });
  const out = join(cwd, 'out');
  await layercast(['run', 'net.json', '--out', 'out'], { cwd });
  const [{ digest }, { ino }] = [summaryIn(out), lstatSync(out)];
  symlinkSync('out', join(cwd, 'link'));
  expect((await layercast(['run', 'link', '--out', 'link', '--force'], { cwd })).status).toBe(0);
  expect((await layercast(['run', '.', '--out', '.', '--force'], { cwd: out })).status).toBe(0);
  expect([summaryIn(out).digest, lstatSync(out).ino, lstatSync(join(cwd, 'link')).isSymbolicLink()]).toEqual([
    digest,
    ino,
    true,
  ]);

  await layercast(['run', 'net.json', '--set', 'links.0.trace=b.trace', '--out', 'out', '--force'], { cwd });
  expect(readdirSync(join(out, 'inputs'))).toEqual(['b.trace']);
});

test.for([
  ['sweep', ['net.json'], 'runs'],
  ['reproduce', ['rlm-latency', '--quick'], 'rlm-latency/runs'],
])('%s --force replaces complete results only once it is complete itself', async ([command, words, runs]) => {
  const cwd = folderWith({ 'net.json': NET });
  const [out, beside] = [join(cwd, 'out'), join(cwd, 'out-incomplete')];
  const args = (seeds) => [command, ...words, '--out', 'out', '--jobs', '1', '--seeds', seeds];
  await layercast(args('1'), { cwd });
  writeFileSync(join(out, 'notes.txt'), 'mine');
  const before = contents(out);

  scenarioFile("process.once('worker', () => process.kill(process.pid));", 'stop.cjs', cwd);
  const { status } = await layercast([...args('2'), '--force'], { cwd, env: { NODE_OPTIONS: '-r ./stop.cjs' } });
  expect([status, contents(out), existsSync(join(beside, 'report.html'))]).toEqual([1, before, true]);

  expect((await layercast(args('2'), { cwd })).status).toBe(0);
  const earlierRuns = Object.keys(before).filter((name) => name.startsWith(`${runs}/`));
  expect(readdirSync(join(out, runs)).length).toBe(2 * earlierRuns.length);
  expect([existsSync(beside), contents(out)['notes.txt'], hiddenIn(out)]).toEqual([false, before['notes.txt'], []]);
});
