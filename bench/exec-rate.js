// The highest rate that `layercast exec` carries without falling behind, and how exact its round trip is.
// Usage: node bench/exec-rate.js [RATE IN MB/S…]   It needs ping and iperf3.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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

const pings = exec(1000, ['server=true', 'client=ping -c 200 -i 0.03 server']).stdout;
const errors = Array.from(pings.matchAll(/time=([\d.]+)/g), ([, time]) => time - ROUND_TRIP_MILLISECONDS).sort(
  (a, b) => a - b,
);
const [median, high] = [0.5, 0.99].map((share) => errors[Math.floor(share * (errors.length - 1))].toFixed(1));
console.log(
  `A round trip is ${median} ms longer than the scenario's at the median, and ${high} ms at the 99th percentile.`,
);

let highest = 0;
for (const rate of RATES) {
  const { stdout, complaint } = exec(rate, ['server=iperf3 -s -1', `client=iperf3 -c server ${IPERF_FLAGS}`]);
  const goodput = goodputOf(stdout);
  const verdict = complaint ?? (goodput < ENOUGH * PAYLOAD_SHARE * rate ? 'TCP did not fill the link' : undefined);
  console.log(`${rate} Mb/s: CUBIC got ${goodput.toFixed(1)}; ${verdict ?? 'carried'}`);
  if (verdict !== undefined) break;
  highest = rate;
}
console.log(`It carries ${highest} Mb/s without falling behind.`);
