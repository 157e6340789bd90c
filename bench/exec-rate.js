// The highest rate that `layercast exec` carries without falling behind, and how exact its round trip is.
// Usage: node bench/exec-rate.js [RATE IN MB/S…]   It needs ping and iperf3.
// As root, with Mahimahi's mm-link on the PATH, it measures that too.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const BIN = resolve(import.meta.dirname, '../bin/layercast.js');
const RATES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [20, 100, 150, 200, 300, 400, 600, 800];
const ROUND_TRIP_MILLISECONDS = 20;
/** TCP's share of a full packet, with time stamps. */
const PAYLOAD_SHARE = 1448 / 1500;
const ENOUGH = 0.95;
const IPERF_FLAGS = '-C cubic -O 1 -t 4 -J';

/** Twice the packets that the path holds. */
const queueLimit = (megabits) => 2 * Math.ceil((megabits * ROUND_TRIP_MILLISECONDS) / 12);
const goodputOf = (json) => JSON.parse(json).end.sum_received.bits_per_second / 1e6;

function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'layercast-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function call(program, args, cwd) {
  const outcome = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (outcome.status !== 0) throw new Error(outcome.stderr);
  return outcome;
}

const exec = (megabits, commands) =>
  inScratchFolder((folder) => {
    const link = {
      from: 'client',
      to: 'server',
      bandwidth: `${megabits}Mbps`,
      delay: `${ROUND_TRIP_MILLISECONDS / 2}ms`,
      queue: { limit: queueLimit(megabits) },
    };
    writeFileSync(join(folder, 'link.json'), JSON.stringify({ hosts: ['server', 'client'], links: [link] }));
    const args = [BIN, 'exec', 'link.json', '--out', 'out', ...commands.flatMap((command) => ['--on', command])];
    const { stdout, stderr } = call(process.execPath, args, folder);
    return { stdout, complaint: /fell behind.*?(?=;)/.exec(stderr)?.[0] };
  });

function throughLayercast(megabits) {
  const { stdout, complaint } = exec(megabits, ['server=iperf3 -s -1', `client=iperf3 -c server ${IPERF_FLAGS}`]);
  return { goodput: goodputOf(stdout), complaint };
}

/** Mahimahi needs forwarding and refuses root, so it runs as nobody, in namespaces that end with it. */
const throughMahimahi = (megabits) =>
  inScratchFolder((folder) => {
    chmodSync(folder, 0o755);
    // A line is a packet of 12,000 bits, so 12 ms have one for each Mb/s.
    const trace = Array.from({ length: megabits }, (_, packet) => `${Math.ceil((12 * (packet + 1)) / megabits)}\n`);
    writeFileSync(join(folder, 'trace'), trace.join(''));
    const queue = `--uplink-queue=droptail --uplink-queue-args=packets=${queueLimit(megabits)}`;
    const script = `
      ip link set lo up && echo 1 >/proc/sys/net/ipv4/ip_forward || exit
      iperf3 -s -1 >/dev/null &
      setpriv --reuid 65534 --regid 65534 --clear-groups mm-delay ${ROUND_TRIP_MILLISECONDS / 2} \\
        mm-link trace trace ${queue} -- sh -c 'iperf3 -c $MAHIMAHI_BASE ${IPERF_FLAGS}'`;
    const namespaces = ['--net', '--pid', '--fork', '--mount-proc'];
    return { goodput: goodputOf(call('unshare', [...namespaces, 'sh', '-c', script], folder).stdout) };
  });

function printHighestRate(name, carry) {
  let highest = 0;
  for (const rate of RATES) {
    const { goodput, complaint } = carry(rate);
    const verdict = complaint ?? (goodput < ENOUGH * PAYLOAD_SHARE * rate ? 'TCP did not fill the link' : undefined);
    console.log(`${name}, ${rate} Mb/s: CUBIC got ${goodput.toFixed(1)}; ${verdict ?? 'carried'}`);
    if (verdict !== undefined) break;
    highest = rate;
  }
  console.log(`${name} carries ${highest} Mb/s without falling behind.`);
}

const pings = exec(1000, ['server=true', 'client=ping -c 200 -i 0.03 server']).stdout;
const errors = Array.from(pings.matchAll(/time=([\d.]+)/g), ([, time]) => time - ROUND_TRIP_MILLISECONDS).sort(
  (a, b) => a - b,
);
const [median, high] = [0.5, 0.99].map((share) => errors[Math.floor(share * (errors.length - 1))].toFixed(1));
console.log(
  `A round trip is ${median} ms longer than the scenario's at the median, and ${high} ms at the 99th percentile.`,
);

printHighestRate('Layercast', throughLayercast);
if (spawnSync('sh', ['-c', 'command -v mm-link']).status === 0) printHighestRate('Mahimahi', throughMahimahi);
