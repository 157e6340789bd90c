// The dumbbells on which TCP is compared with Linux and with ns-3.
import { readFileSync } from 'node:fs';

/** 1,500 bytes of IP, as both references send. */
export const PACKET_SIZE = 1500;

/**
 * A path's part of a scenario, with a pair of hosts for each flow. `rate` is in Mb/s and `roundTrip` in ms, of which
 * the hosts' own links take 4. `id` begins each name, so that one scenario can hold many paths.
 */
export function dumbbell(id, { flows, rate, roundTrip, queue, loss, jitter, reorder }) {
  const [left, right] = [`${id}-left`, `${id}-right`];
  const pairs = flows.map((variant, index) => ({ variant, from: `${id}-from${index}`, to: `${id}-to${index}` }));
  const access = { bandwidth: '1Gbps', delay: '1ms', queue: 10_000 };
  const neck = {
    bandwidth: `${rate}Mbps`,
    delay: `${roundTrip / 2 - 2}ms`,
    queue,
    ...(loss && { loss }),
    ...(jitter && { jitter }),
  };
  if (reorder) neck.reorder = { rate: reorder.rate, by: `${reorder.by}ms` };
  return {
    pairs,
    routers: [left, right],
    hosts: pairs.flatMap(({ from, to }) => [from, to]),
    links: [
      { name: id, from: left, to: right, ...neck },
      ...pairs.flatMap(({ from, to }) => [
        { from, to: left, ...access },
        { from: right, to, ...access },
      ]),
    ],
  };
}

/** The path with Layercast's own TCP on it. */
export function withOwnTcp(path, params, { seconds, warmup }) {
  const { pairs, ...network } = dumbbell('neck', path);
  return {
    duration: `${seconds}s`,
    warmup: `${warmup}s`,
    ...network,
    sessions: pairs.map(({ variant, from, to }) => ({
      name: to,
      protocol: 'tcp',
      sender: from,
      receivers: [to],
      params: { variant, packetSize: PACKET_SIZE, ...params },
    })),
  };
}

const PATHS = {
  shallow: { rate: 10, roundTrip: 40, queue: 10 },
  'one-bdp': { rate: 5, roundTrip: 80, queue: 33 },
  deep: { rate: 5, roundTrip: 40, queue: 130 },
  short: { rate: 8, roundTrip: 10, queue: 20 },
  long: { rate: 5, roundTrip: 200, queue: 40 },
  lossy: { rate: 8, roundTrip: 40, queue: 54, loss: 0.01 },
  'rare-loss': { rate: 10, roundTrip: 60, queue: 50, loss: 0.002 },
  four: { rate: 8, roundTrip: 40, queue: 27, count: 4 },
  'three-deep': { rate: 5, roundTrip: 60, queue: 150, count: 3 },
};

/** `by` is in ms: less than RACK's first reordering window, more than that, and more than half a round trip. */
const REORDERING_PATHS = {
  slight: { rate: 4, roundTrip: 60, queue: 20, reorder: { rate: 0.05, by: 10 } },
  deep: { rate: 4, roundTrip: 60, queue: 20, reorder: { rate: 0.02, by: 40 } },
  lossy: { rate: 4, roundTrip: 80, queue: 27, loss: 0.003, reorder: { rate: 0.1, by: 50 } },
};

/** By name: CUBIC and BBR on each path, then against each other, and CUBIC on paths that reorder. */
export const LINUX_CASES = Object.fromEntries([
  ...['cubic', 'bbr'].flatMap((variant) =>
    Object.entries(PATHS).map(([name, { count = 1, ...path }]) => [
      `${variant}-${name}`,
      { ...path, flows: Array.from({ length: count }, () => variant) },
    ]),
  ),
  ['both-shallow', { rate: 5, roundTrip: 80, queue: 17, flows: ['cubic', 'bbr'] }],
  ['both-deep', { rate: 5, roundTrip: 40, queue: 170, flows: ['cubic', 'bbr'] }],
  ...Object.entries(REORDERING_PATHS).map(([name, path]) => [`reordered-${name}`, { ...path, flows: ['cubic'] }]),
]);

/**
 * A case as Layercast's own TCP runs it. Linux's ACKs come with the noise of a real machine, which raises BBR's estimate
 * of the bandwidth. Only on the shortest path does that matter.
 */
export const likeLinux = (name) =>
  withOwnTcp(
    { ...LINUX_CASES[name], ...(name === 'bbr-short' && { jitter: '0.5ms' }) },
    { delayedAck: true },
    LINUX_SPAN,
  );

export const LINUX_SPAN = { seconds: 160, warmup: 20 };

export const LINUX_RECORD_FILE = new URL('../test/fixtures/linux-tcp.json', import.meta.url);

/** The kernel's version and, for each case, each run's flows: their `throughput` and `roundTrip`. */
export const readLinuxRecord = () => JSON.parse(readFileSync(LINUX_RECORD_FILE, 'utf8'));

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;

/** Means over runs: the flows' total throughput, their mean round trip, and the first flow's share. */
export function pathFigures(runs) {
  const total = (flows) => sum(flows.map(({ throughput }) => throughput));
  return {
    throughput: mean(runs.map(total)),
    roundTrip: mean(runs.flat().map(({ roundTrip }) => roundTrip)),
    share: mean(runs.map((flows) => flows[0].throughput / total(flows))),
  };
}

/** A summary's flows, as the record holds Linux's. */
export const flowsOf = ({ sessions, receivers }) =>
  receivers.map(({ throughput }, index) => ({ throughput, roundTrip: sessions[index].figures.meanRoundTrip }));
