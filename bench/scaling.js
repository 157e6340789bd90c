// How time and memory grow with the receivers and the duration. Usage: npm run bench:scaling [-- PROTOCOL...]
import { join } from 'node:path';
import { printHeading, printRow, setFlags, takeTurns, timeRun } from './time-command.js';

const ROUNDS = 3;
const MULTICAST_PROTOCOLS = ['cbr', 'rlm', 'whalm', 'halm', 'layered-fec', 'simulcast'];
const MOST_GROWTH = 13;

function measure(protocol, receivers, seconds) {
  const changes = [
    `sessions.video.protocol=${protocol}`,
    `hosts.viewer.count=${receivers}`,
    `routers.edge.count=${receivers / 100}`,
    `duration=${seconds}s`,
  ];
  const scenario = join(import.meta.dirname, 'scenarios/crowd.yaml');
  return timeRun([scenario, ...setFlags(changes)], { memory: true });
}

const cost = ({ wallSeconds, megabytes }) => `${wallSeconds.toFixed(1)} s, ${Math.round(megabytes)} MB`;

/** Each size is the receivers and the seconds. */
function compare(protocol, ...sizes) {
  const [small, large] = takeTurns(ROUNDS, ...sizes.map((size) => () => measure(protocol, ...size)));
  const growth = large.wallSeconds / small.wallSeconds;
  return [cost(small), cost(large), `${growth.toFixed(1)}${growth > MOST_GROWTH ? ', missed' : ''}`];
}

printHeading('Protocol', '1,000 receivers, 60 s', '10,000, 60 s', 'Growth', '100, 300 s', '100, 3,000 s', 'Growth');
for (const protocol of process.argv.length > 2 ? process.argv.slice(2) : MULTICAST_PROTOCOLS) {
  printRow(
    `\`${protocol}\``,
    ...compare(protocol, [1000, 60], [10_000, 60]),
    ...compare(protocol, [100, 300], [100, 3000]),
  );
}
