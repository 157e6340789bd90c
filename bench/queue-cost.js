// Prints the CPU time of a hop through each queue, as a multiple of one through drop-tail.
// Usage: node bench/queue-cost.js [TYPE...]
import { importSource } from '../scripts/import-source.js';
import { printHeading, printRow } from './time-command.js';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const named = process.argv.slice(2);
const TYPES = ['droptail', ...(named.length > 0 ? named : ['red', 'codel', 'fq-codel', 'pie', 'dualpi2', 'priority'])];

const fanOut = (rate) => (queue) => ({
  duration: '40s',
  routers: ['core'],
  hosts: ['source', { name: 'viewer', count: 100 }],
  links: [
    { from: 'source', to: 'core', bandwidth: '100Mbps', delay: '10ms', queue },
    { from: 'core', to: 'viewer', bandwidth: '2Mbps', delay: '10ms', queue },
  ],
  sessions: [{ protocol: 'cbr', sender: 'source', receivers: ['viewer'], params: { rate } }],
});

const LOADS = {
  '100 idle links': fanOut('1.9Mbps'),
  '100 overloaded links': fanOut('2.1Mbps'),
  '16 TCP flows': (queue) => ({
    duration: '40s',
    routers: ['left', 'right'],
    hosts: ['server', { name: 'client', count: 16 }],
    links: [
      { from: 'server', to: 'left', bandwidth: '100Mbps', delay: '1ms', queue },
      { from: 'left', to: 'right', bandwidth: '20Mbps', delay: '10ms', queue },
      { from: 'right', to: 'client', bandwidth: '100Mbps', delay: '1ms', queue },
    ],
    sessions: [{ protocol: 'tcp', sender: 'server', receivers: ['client'] }],
  }),
};

/** The best of some runs, in nanoseconds. Each gets the code afresh, so that V8 has seen no other queue. */
async function hopCost(scenario) {
  const { loadScenario, runToEnd } = await importSource('scenario/load-scenario.ts', 'test/support/simulate.ts');
  const { network } = loadScenario(scenario);
  const costs = Array.from({ length: ROUNDS }, () => {
    const before = process.cpuUsage();
    const hops = runToEnd(network).nodes.reduce((sum, { arrivals }) => sum + arrivals, 0);
    const { user, system } = process.cpuUsage(before);
    return (1000 * (user + system)) / hops;
  });
  return Math.min(...costs);
}

printHeading('Load', ...TYPES);
for (const [name, scenarioWith] of Object.entries(LOADS)) {
  const costs = [];
  for (const type of TYPES) costs.push(await hopCost(scenarioWith(type)));
  printRow(name, `${costs[0].toFixed(0)} ns`, ...costs.slice(1).map((cost) => (cost / costs[0]).toFixed(2)));
}
