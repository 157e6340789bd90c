// How time and memory grow with the receivers. Usage: npm run bench:scaling [-- PROTOCOL...]
import { crowd, printHeading, printRow, takeTurns, timeRun } from './time-command.js';

const ROUNDS = 3;
const MULTICAST_PROTOCOLS = ['cbr', 'rlm', 'whalm', 'halm', 'layered-fec', 'simulcast', 'strata'];
const named = process.argv.slice(2);

const measure =
  (shape, flags = []) =>
  () =>
    timeRun([...crowd(shape), ...flags], { memory: true });
const cost = ({ wallSeconds, megabytes }) => [`${wallSeconds.toFixed(1)} s`, `${Math.round(megabytes)} MB`];

const protocols = named.length > 0 ? named : MULTICAST_PROTOCOLS;
printHeading('10,000 receivers, 60 s', 'Time', 'Memory', 'Times real time');
takeTurns(ROUNDS, ...protocols.map((protocol) => measure({ protocol, receivers: 10_000, seconds: 60 }))).forEach(
  (side, index) => printRow(`\`${protocols[index]}\``, ...cost(side), (60 / side.wallSeconds).toFixed(1)),
);

if (protocols.includes('rlm')) {
  const sizes = [
    { receivers: 100, seconds: 600 },
    { receivers: 100_000, seconds: 30, flags: ['--workers', '1'] },
    { receivers: 100_000, seconds: 30 },
  ];
  console.log();
  printHeading('RLM receivers', 'Duration', 'Threads', 'Packet hops', 'Time', 'Memory', 'Each hop');
  takeTurns(ROUNDS, ...sizes.map(({ flags, ...size }) => measure({ protocol: 'rlm', ...size }, flags))).forEach(
    (side, index) => {
      const { packetHops, workers } = side.runs[0].summary.run;
      const { receivers, seconds } = sizes[index];
      const hops = `${(packetHops / 1e6).toFixed(1)} million`;
      const hop = `${Math.round((1e9 * side.wallSeconds) / packetHops)} ns`;
      printRow(receivers.toLocaleString('en'), `${seconds} s`, workers || 1, hops, ...cost(side), hop);
    },
  );
}
