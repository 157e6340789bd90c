// The networks on which the managed queues are compared with ns-3. bench/validate-queues.js records its figures.
import { mean, seeds, simulate } from './simulate.ts';

export const DURATION = 40;
export const WARMUP = 10;
export const TOLERANCES = { utilization: 0.03, meanWait: 0.25 };

/** The bottleneck's rate in bits a second, and its delay in seconds. An access link at each end adds 1 ms. */
const DUMBBELLS = [
  { flows: 4, rate: 10e6, delay: 0.018, ecn: false },
  { flows: 1, rate: 5e6, delay: 0.008, ecn: false },
  { flows: 2, rate: 2e6, delay: 0.023, ecn: false },
  { flows: 8, rate: 8e6, delay: 0.048, ecn: false },
  { flows: 3, rate: 6e6, delay: 0.013, ecn: true },
];

export const NETWORKS = ['codel', 'fq-codel', 'pie'].flatMap((queue) =>
  DUMBBELLS.map((dumbbell) => {
    const { flows, rate, delay, ecn } = dumbbell;
    const roundTrip = Math.round(2000 * delay) + 4;
    const name = `${queue}${ecn ? ' with ECN' : ''}, ${flows} over ${rate / 1e6} Mb/s and ${roundTrip} ms`;
    return { name, queue, ...dumbbell };
  }),
);

/** The mean over the seeds of what `run` gives for each. */
export function overSeeds(run) {
  const runs = seeds(3).map(run);
  return Object.fromEntries(Object.keys(TOLERANCES).map((key) => [key, mean(runs.map((figures) => figures[key]))]));
}

export function ownFigures({ queue, flows, rate, delay, ecn }) {
  const access = { bandwidth: '1Gbps', delay: '1ms', queue: 10_000 };
  const params = { variant: 'newreno', sack: true, packetSize: 1500, minTimeout: '200ms', ecn };
  const scenario = {
    duration: `${DURATION}s`,
    warmup: `${WARMUP}s`,
    routers: ['near', 'far'],
    hosts: ['server', { name: 'client', count: flows }],
    links: [
      {
        from: 'near',
        to: 'far',
        bandwidth: `${rate}bps`,
        delay: `${delay}s`,
        queue: { type: queue, limit: 1000, ecn },
        reverse: { queue: 10_000 },
      },
      { from: 'server', to: 'near', ...access },
      { from: 'far', to: 'client', ...access },
    ],
    sessions: [{ protocol: 'tcp', sender: 'server', receivers: ['client'], params }],
  };
  return overSeeds((seed) => {
    const [{ utilization, queueDelay }] = simulate(scenario, { seed }).summary.links;
    return { utilization, meanWait: queueDelay.mean };
  });
}

/** The figures that are out of their tolerance. */
export const missesOf = (ours, theirs) =>
  Object.keys(TOLERANCES).filter((key) => !(Math.abs(ours[key] / theirs[key] - 1) <= TOLERANCES[key]));
