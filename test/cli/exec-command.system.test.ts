import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { BIN, layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { exec, nodeScript, PLAIN_USER, startExec, twoHosts } from '../support/exec.ts';
import { needProgram } from '../support/programs.ts';
import { startProcess } from '../support/start-process.ts';
import { eventually, until } from '../support/waiting.ts';

/** The processes whose environment has this text. */
function processesMarked(mark) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'latin1').includes(mark);
    } catch {
      return false;
    }
  });
}

test("the last command has the streams and gives the status, and the others' lines are labelled", async () => {
  const { child, exited } = startExec(twoHosts(), [
    'server=echo one > /dev/stderr; exit 3',
    'server=trap "echo goodbye; exit" TERM; sleep 100 & wait',
    'laptop=tr a-z A-Z; exit 7',
  ]);
  child.stdin.end('typed\n');
  const { status, stdout, stderr, summary } = await exited;
  expect([status, stdout]).toEqual([7, 'TYPED\n']);
  expect(stderr).toMatch(/^\[server\] one$/m);
  expect(stderr).toMatch(/the command on "server" ended with status 3/);
  expect(stderr).toMatch(/^\[server\] goodbye$/m);
  expect(summary).toMatchObject({ complete: true, repeatable: false, sessions: [], receivers: [] });
});

test('a client reaches a server that is slow to listen, and a closed port is refused', async (context) => {
  needProgram(context, 'curl');
  const server = `sleep 0.3; ${nodeScript('http.createServer((_, response) => response.end("hello")).listen(80)')}`;
  const client = 'curl -sS server; curl -s server:81; echo " $?"; curl -s printer; echo $?';
  const { stdout, stderr } = await exec(twoHosts(), [`server=${server}`, `laptop=${client}`]);
  expect(stdout, stderr).toBe('hello 7\n7\n');
});

test('a command that is not found gives 127, and those after it are not started', async () => {
  const { status, stdout, stderr } = await exec(twoHosts(), ['server=no-such-program -s', 'laptop=echo started']);
  expect([status, stdout]).toEqual([127, '']);
  expect(stderr).toMatch(/the command on "server" was not found, so those after it were not started: no-such-program/);
});

test('a command that outlives its grace is killed with a warning, and --grace gives it longer', async () => {
  const commands = [
    'server=trap "sleep 3; touch saved; exit" TERM; sleep 100 & wait',
    'printer=sleep 100',
    'laptop=true',
  ];
  const [cut, whole] = await Promise.all(
    [[], ['--grace', '1min']].map((flags) => exec(twoHosts(), commands, { flags })),
  );
  expect(cut.stderr).toMatch(/warning: killed "bash", "sleep" on "server", still running 2s after SIGTERM.*--grace/);
  expect([cut.status, readdirSync(cut.folder).includes('saved')]).toEqual([0, false]);
  expect(whole.stderr).not.toMatch(/killed/);
  expect(readdirSync(whole.folder)).toContain('saved');
  expect(whole.summary.duration).toBeLessThan(60);
});

test('a signal reaches the command once, and the results so far are kept', async () => {
  const { child, output, exited } = startExec(twoHosts(), [
    'laptop=trap "echo heard; exit 9" INT; echo ready; sleep 100',
  ]);
  await until(() => output.stdout.includes('ready'));
  child.kill('SIGINT');
  const { status, stdout, summary } = await exited;
  expect([status, stdout, summary.complete]).toEqual([9, 'ready\nheard\n', false]);
});

test.for([undefined, PLAIN_USER])('nothing is left after kill -9, not even a daemon (%j)', async (user) => {
  const mark = scratchFolder();
  const daemon = 'server=trap "" TERM HUP; setsid -f sleep 100';
  const { child, output } = startExec(twoHosts(), [daemon, 'laptop=echo ready; sleep 100'], {
    user,
    env: { ...process.env, MARK: mark },
  });
  await until(() => output.stdout.includes('ready'));
  expect(processesMarked(mark).length).toBeGreaterThan(4);
  child.kill('SIGKILL');
  // A namespace, and a device in it, lasts only as long as a process holds it.
  await eventually(() => processesMarked(mark), { timeout: 20_000 }).toEqual([]);
});

test("the manual's shell has a terminal with job control", async (context) => {
  const folder = scratchFolder();
  const line = `${process.execPath} ${BIN} exec cellular --on 'phone=PS1="ready> " bash --norc' --out out`;
  const { child, output, exited } = startProcess(needProgram(context, 'script'), ['-qec', line, '/dev/null'], {
    cwd: folder,
  });
  const type = async (keys, answer) => {
    const seen = output.stdout.length;
    child.stdin.write(keys);
    await until(() => answer.test(output.stdout.slice(seen)));
  };
  await until(() => output.stdout.includes('ready> '));
  await type('ping -i 0.1 server\n', /bytes from server/);
  await type('\x1a', /Stopped.*ready> /s);
  await type('fg\n', /bytes from server/);
  await type('\x03', /packets transmitted.*ready> /s);
  child.stdin.write('exit 5\n');
  expect((await exited).status).toBe(5);
  expect(JSON.parse(readFileSync(join(folder, 'out/summary.json'), 'utf8')).complete).toBe(true);
});

test('a machine that falls behind says by how much, and the live view cannot pause the run', async (context) => {
  const { child, output, exited } = startExec(
    twoHosts(),
    // Larger than the "port unreachable" that answers it.
    ['laptop=printf %1000s hi > /dev/udp/server/9; echo ready; read line'],
    { flags: ['--live'] },
  );
  await until(() => output.stdout.includes('ready'));
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"action":"pause"}' };
  expect((await fetch(`${/http:\S+/.exec(output.stderr)[0]}control`, request)).status).toBe(409);
  child.kill('SIGSTOP');
  await sleep(500);
  child.kill('SIGCONT');
  child.stdin.end('\n');
  const { stderr, summary, folder } = await exited;
  const page = await openPage(context, join(folder, 'out/report.html'));
  expect(await page.textContent('#outcome')).toMatch(/busiest flow, from laptop to server.*fell behind by up to/);
  expect(summary.run.lagSeconds).toBeGreaterThan(0.4);
  expect(stderr.match(/fell behind by up to ([\d,]+) ms/)[1].replace(',', '')).toBe(
    `${Math.round(1000 * summary.run.lagSeconds)}`,
  );
});

test.for([
  [['--on', 'labtop=true'], /--on: the scenario has no host "labtop"; did you mean "laptop"\?/],
  [['--on', 'router=true'], /"router" is a router/],
  [['--on', 'laptop'], /Give a host and a command/],
  [['--on', 'laptop=ping', 'server'], /"server" belongs to no flag; quote a command/],
  [['--on', 'laptop=true', '--grace', '10'], /--grace.*with its unit, such as 10s/],
  [['--on', 'laptop=true', '--grace', '2h'], /up to an hour/],
  [['--on', 'laptop=true', '--live', '--live-paused'], /cannot be paused/],
  [['--on', 'laptop=true', '--set', 'hosts.laptop.command=true'], /command/],
])('%j is refused before anything runs', async ([flags, message]) => {
  const cwd = scratchFolder();
  const { status, stderr } = await layercast(['exec', scenarioFile(twoHosts()), ...flags], { cwd });
  expect(stderr).toMatch(message);
  expect([status, readdirSync(cwd)]).toEqual([2, []]);
});

test('a scenario without sessions passes check, and run names the command that it is for', async () => {
  const file = scenarioFile(twoHosts({ loss: '1%' }));
  expect(await layercast(['check', file])).toMatchObject({ status: 0, stderr: '' });
  const { status, stderr } = await layercast(['run', file]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/scenario\.yaml.*sessions: there are none.*layercast exec/);
});

test('a system without the helpers, or without namespaces, is told what to do', async (context) => {
  const bare = await exec(twoHosts(), ['laptop=true'], { env: { PATH: scratchFolder() } });
  expect(bare.status).toBe(1);
  expect(bare.stderr).toMatch(/exec cannot find unshare, .*apt-get install util-linux/);

  // A process that has no identity in its user namespace may make no further one.
  const args = ['--user', process.execPath, BIN, 'exec', scenarioFile(twoHosts()), '--on', 'laptop=true'];
  const cwd = scratchFolder();
  const { status, stderr } = await startProcess(needProgram(context, 'unshare'), args, { cwd }).exited;
  expect(stderr).toMatch(/this system refuses them .*Run it as root, or have user namespaces allowed/);
  expect([status, readdirSync(cwd)]).toEqual([1, []]);
});
