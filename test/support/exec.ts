import { chmodSync, chownSync, cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, ROOT, scenarioFile, scratchFolder } from './cli.ts';
import { refuseUnlessSystemTest } from './programs.ts';
import { startProcess } from './start-process.ts';

/** Who runs the tests that are for a user who is not root. Every Linux has `daemon`. */
export const PLAIN_USER =
  process.getuid() === 0 ? { uid: 1, gid: 1 } : { uid: process.getuid(), gid: process.getgid() };

/** A round trip of 40 ms from `laptop` to `server`, with 20 Mb/s on the laptop's link. */
export function twoHosts(link = {}, rest = {}) {
  return {
    routers: ['router'],
    hosts: ['server', 'laptop', 'printer'],
    links: [
      { from: 'server', to: 'router', bandwidth: '1Gbps', delay: '5ms', queue: { limit: 5000 } },
      {
        name: 'access',
        from: 'laptop',
        to: 'router',
        bandwidth: '20Mbps',
        delay: '15ms',
        queue: { limit: 5000 },
        ...link,
      },
      { from: 'printer', to: 'router', bandwidth: '1Gbps', delay: '1ms', queue: { limit: 5000 } },
    ],
    ...rest,
  };
}

/** The checkout may be in a folder that only its owner can enter. */
function installFor({ uid, gid }, folder) {
  for (const name of ['bin', 'dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  chownSync(folder, uid, gid);
  chmodSync(folder, 0o755);
  return join(folder, 'bin/layercast.js');
}

/** Starts `layercast exec` in `folder`. `commands` are as `--on` takes them, and `exited` adds the summary. */
export function startExec(
  scenario,
  commands,
  { flags = [], user = undefined, folder = scratchFolder(), ...options } = {},
) {
  refuseUnlessSystemTest('network namespaces');
  const file = scenarioFile(scenario, 'network.yaml', folder);
  const args = ['exec', file, ...commands.flatMap((command) => ['--on', command]), '--out', 'out', ...flags];
  const started = startProcess(process.execPath, [user ? installFor(user, folder) : BIN, ...args], {
    cwd: folder,
    ...user,
    ...options,
  });
  const summary = join(folder, 'out/summary.json');
  const exited = started.exited.then((end) => ({
    ...end,
    folder,
    summary: existsSync(summary) ? JSON.parse(readFileSync(summary, 'utf8')) : undefined,
  }));
  return { ...started, exited, folder };
}

export const exec = (scenario, commands, options?) => startExec(scenario, commands, options).exited;

/** A command that runs this JavaScript, which has no single quotes. */
export const nodeScript = (source) => `${process.execPath} -e '${source}'`;

export const rowOf = ({ receivers }, sender, host, session = 'programs') =>
  receivers.find((row) => row.session === session && row.sender === sender && row.host === host);

/** From ping's output, in milliseconds and in order of size. */
export const roundTrips = (text) =>
  Array.from(text.matchAll(/time=([\d.]+) ms/g), ([, time]) => Number(time)).sort((a, b) => a - b);
