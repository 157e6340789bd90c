// Prints the CPU time that a mesh of 750 routers with 100 failures and repairs takes to resolve, and then to run.
// Usage: node bench/routes.js
import { importSource } from '../scripts/import-source.js';
import { printHeading, printRow } from './time-command.js';

const { loadScenario, randomMesh, runToEnd } = await importSource(
  'scenario/load-scenario.ts',
  'test/support/meshes.ts',
  'test/support/simulate.ts',
);

function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, `${((user + system) / 1e6).toFixed(2)} s`];
}

printHeading('Senders', 'Resolve', 'Run');
for (const senders of [1, 100]) {
  const mesh = randomMesh(1, { routers: 750, hosts: 200, failures: 100, seconds: 60 });
  const sessions = mesh.hosts.slice(0, senders).map((sender) => ({
    name: sender,
    protocol: 'cbr',
    sender,
    receivers: mesh.hosts.slice(100, senders === 1 ? 200 : 110),
    params: { rate: '80kbps' },
  }));
  const [{ network }, resolving] = timed(() => loadScenario({ ...mesh, sessions }));
  printRow(String(senders), resolving, timed(() => runToEnd(network))[1]);
}
