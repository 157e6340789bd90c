// Puts this machine's own TCP on emulated paths, all at once, with `layercast exec` and iperf3.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { dumbbell, PACKET_SIZE } from './tcp-paths.js';

const BIN = resolve(import.meta.dirname, '../bin/layercast.js');
/** What a packet holds beside its headers and timestamps. */
const LINUX_PAYLOAD = 1448;

const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** The throughput is the receiver's, with the headers added, and the round trip is the sender's smoothed one. */
function readFlow(folder, { variant, from, to }, { seconds, warmup }) {
  const [sent, received] = [from, to].map((host) => JSON.parse(readFileSync(join(folder, `${host}.json`), 'utf8')));
  if (sent.end?.sender_tcp_congestion !== variant) throw new Error(`${from} did not run ${variant}: ${sent.error}`);
  const measured = ({ intervals }) =>
    intervals.map(({ streams }) => streams[0]).filter(({ start }) => start >= warmup && start < seconds - 1);
  const goodput =
    (8 * mean(measured(received).map(({ bytes }) => bytes))) / mean(measured(received).map((one) => one.seconds));
  return {
    throughput: Math.round((goodput * PACKET_SIZE) / LINUX_PAYLOAD),
    roundTrip: Math.round(mean(measured(sent).map(({ rtt }) => rtt))) / 1e6,
  };
}

/** Takes paths by name, and gives their flows by name. It throws if the machine did not keep up. */
export function runLinuxTcp(cases, span) {
  const parts = Object.entries(cases).map(([name, path]) => ({ name, ...dumbbell(name, path) }));
  const all = (key) => parts.flatMap((part) => part[key]);
  const folder = mkdtempSync(join(tmpdir(), 'layercast-linux-tcp-'));
  try {
    const scenario = { routers: all('routers'), hosts: all('hosts'), links: all('links') };
    writeFileSync(join(folder, 'paths.json'), JSON.stringify(scenario));
    const commands = [
      ...all('pairs').map(({ to }) => `${to}=iperf3 -s -1 -J > ${to}.json; touch ${to}.done`),
      ...all('pairs').map(
        ({ variant, from, to }) =>
          `${from}=iperf3 -c ${to} -C ${variant} -t ${span.seconds} -i 0.25 -J > ${from}.json; touch ${from}.done`,
      ),
      `${all('hosts')[0]}=sleep ${span.seconds}; for host in ${all('hosts').join(' ')}; do
        for try in {1..20}; do [ -e $host.done ] || sleep 0.5; done; done`,
    ];
    const args = [BIN, 'exec', 'paths.json', '--out', 'out', ...commands.flatMap((command) => ['--on', command])];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    // The paths are apart on purpose.
    const warnings = stderr.split('\n').filter((line) => /warning/i.test(line) && !line.includes('cannot be reached'));
    if (status !== 0 || warnings.length > 0) throw new Error(`the run is of no use:\n${warnings.join('\n') || stderr}`);
    return Object.fromEntries(
      parts.map(({ name, pairs }) => [name, pairs.map((pair) => readFlow(folder, pair, span))]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
