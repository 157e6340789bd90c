// The highest rate that `layercast exec` carries without falling behind, and how exact its round trip is.
// Usage: node bench/exec-rate.js [RATE IN MB/S…]   It needs ping and iperf3.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const BIN = resolve(import.meta.dirname, '../bin/layercast.js');
const RATES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [20, 100, 200, 300, 400, 500, 600, 800];
const ROUND_TRIP_MILLISECONDS = 20;
/** TCP's share of a full packet, with time stamps. */
const PAYLOAD_SHARE = 1448 / 1500;
const ENOUGH = 0.95;

function exec(megabits, commands) {
  const folder = mkdtempSync(join(tmpdir(), 'layercast-'));
  const packetsInFlight = Math.ceil((megabits * ROUND_TRIP_MILLISECONDS) / 12);
  const link = {
    from: 'client',
    to: 'server',
    bandwidth: `${megabits}Mbps`,
    delay: `${ROUND_TRIP_MILLISECONDS / 2}ms`,
    queue: { limit: 2 * packetsInFlight },
  };
  try {
    writeFileSync(join(folder, 'link.json'), JSON.stringify({ hosts: ['server', 'client'], links: [link] }));
    const args = [BIN, 'exec', 'link.json', '--out', 'out', ...commands.flatMap((command) => ['--on', command])];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    const { run } = JSON.parse(readFileSync(join(folder, 'out/summary.json'), 'utf8'));
    return { stdout, lag: run.lagSeconds, complaint: /fell behind.*?(?=;)/.exec(stderr)?.[0] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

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
  const { stdout, lag, complaint } = exec(rate, [
    'server=iperf3 -s -1',
    'client=iperf3 -c server -C cubic -O 1 -t 4 -J',
  ]);
  const goodput = JSON.parse(stdout).end.sum_received.bits_per_second / 1e6;
  const verdict = complaint ?? (goodput < ENOUGH * PAYLOAD_SHARE * rate ? 'TCP did not fill the link' : undefined);
  console.log(
    `${rate} Mb/s: CUBIC got ${goodput.toFixed(1)}, the worst lag was ${(1000 * lag).toFixed(1)} ms; ${verdict ?? 'carried'}`,
  );
  if (verdict !== undefined) break;
  highest = rate;
}
console.log(`The highest rate carried without falling behind is ${highest} Mb/s.`);
