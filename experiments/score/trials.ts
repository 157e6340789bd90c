import { bottleneck, drawPath, drawPaths, dumbbell, fan, fastLink, kbps, PATH_RATES, video } from './drawn-paths.ts';
import type { Measure, Probe, Trial } from './trial.ts';

const SETTLED = { duration: '240s', warmup: '120s' };
const OF_PATH = { session: 'video', figure: 'throughput', relativeTo: 'pathCapacity' };
const LOSS = { session: 'video', figure: 'lossRate' };
const probes = (...conditions: object[]): Probe[] => conditions.map((expect) => ({ expect }));

const measure = (name: string, demand: string, says: string, bounds: Pick<Measure, 'min' | 'max'>): Measure => ({
  name,
  demand,
  says,
  unit: 'fraction',
  ...bounds,
  ...(bounds.min === undefined && { needsService: true }),
});

const download = (variant: string): object => ({
  name: 'download',
  protocol: 'tcp',
  sender: 'server',
  receivers: ['neighbour'],
  params: { variant },
});

const paths: Trial = {
  name: 'paths',
  setting: 'Three viewers, behind a slow, a middling and a fast bottleneck; from 120 to 240 s.',
  measures: [
    measure('fill', 'Fills each of three paths', 'share of the path, worst', { min: 0.8 }),
    measure('loss', 'Loses little to congestion', 'loss, worst', { max: 0.005 }),
    measure('queue', 'Keeps queues short', 'share of the buffer, worst', { max: 1 / 6 }),
  ],
  draw(random) {
    const drawn = drawPaths(random, 3);
    const { buffer } = drawn[0];
    const network = fan(
      drawn.map((path) => ({ ...path, buffer })),
      1,
    );
    const queue = { expect: { link: { from: 'core', to: 'edge' }, figure: 'meanQueue' }, per: buffer };
    return {
      scenario: { ...SETTLED, ...network, sessions: [video(['viewer'])] },
      probes: [...probes(OF_PATH, LOSS), queue],
    };
  },
};

const radio: Trial = {
  name: 'radio',
  setting: 'Two sessions on twin paths, of which one loses 6% of its packets in bursts of 2 to 4; from 120 to 240 s.',
  measures: [
    {
      ...measure('radio', 'Keeps its rate under radio loss', 'share of the wired rate', { min: 0.85 }),
      needsService: true,
    },
  ],
  draw(random) {
    const path = drawPath(random);
    const loss = { type: 'gilbert', rate: '6%', burst: Math.round(random.between(20, 40)) / 10 };
    const scenario = {
      ...SETTLED,
      routers: ['core'],
      hosts: ['source', 'phone', 'desk'],
      links: [bottleneck('phone', path, { loss }), bottleneck('desk', path), fastLink('source', 'core')],
      sessions: [video(['phone']), video(['desk'], { name: 'wired' })],
    };
    return { scenario, probes: probes({ session: 'video', figure: 'throughput', relativeTo: { session: 'wired' } }) };
  },
};

function beside(name: string, demand: string, variant: string, rival: string, type = 'droptail'): Trial {
  const queue = type === 'red' ? 'RED' : 'drop-tail';
  return {
    name,
    setting: `One viewer and one ${rival} download share a ${queue} queue; from 120 to 300 s.`,
    measures: [{ name, demand, says: `times ${rival}'s rate, ${queue}`, unit: '', min: 0.5, max: 2 }],
    draw(random) {
      const path = drawPath(random);
      const sessions = [video(['viewer']), { ...download(variant), start: `${Math.floor(random.between(0, 60))}s` }];
      return {
        scenario: {
          ...SETTLED,
          duration: '300s',
          ...dumbbell(path, { queue: { type, limit: path.buffer } }),
          sessions,
        },
        probes: probes({ session: 'video', figure: 'throughput', relativeTo: { session: 'download' } }),
      };
    },
  };
}

const start: Trial = {
  name: 'start',
  setting: 'One viewer on an idle path; from 13 to 15 s.',
  measures: [measure('start', 'Starts fast', 'share of the path by 15 s', { min: 0.7 })],
  draw: (random) => ({
    scenario: { duration: '15s', warmup: '13s', ...dumbbell(drawPath(random)), sessions: [video(['viewer'])] },
    probes: probes(OF_PATH),
  }),
};

const fall: Trial = {
  name: 'fall',
  setting: 'A path of 1.2 Mb/s or more falls to a quarter after about 100 s; from 3 to 20 s after that.',
  measures: [measure('fall', 'Gives way when the path falls', 'loss from 3 s on', { max: 0.02 })],
  draw(random) {
    const path = drawPath(random, 0, 1, { ...PATH_RATES, low: 4 * PATH_RATES.low });
    const at = Math.floor(random.between(90_000, 110_000));
    const events = [{ at: `${at}ms`, link: 'bottleneck-edge', set: { bandwidth: kbps(path.rate / 4) } }];
    const times = { duration: `${at + 20_000}ms`, warmup: `${at + 3000}ms` };
    return { scenario: { ...times, ...dumbbell(path), sessions: [video(['viewer'])], events }, probes: probes(LOSS) };
  },
};

const QUIET = 'Stays quiet with 1,200 receivers';
const crowd: Trial = {
  name: 'crowd',
  setting: '100 viewers behind each of 12 bottlenecks, who come within 10 s; from 60 to 90 s.',
  measures: [
    { name: 'control', demand: QUIET, says: 'control traffic', unit: 'bps', max: 30_000, needsService: true },
    measure('crowd', QUIET, 'share of the path, mean', { min: 0.75 }),
  ],
  draw(random) {
    const network = fan(drawPaths(random, 12), 100);
    return {
      scenario: { duration: '90s', warmup: '60s', ...network, sessions: [video(['viewer'], { spread: '10s' })] },
      probes: probes({ session: 'video', figure: 'controlRate' }, { ...OF_PATH, over: 'mean' }),
    };
  },
};

const cell: Trial = {
  name: 'cell',
  setting:
    'Five phones behind a bottleneck, in a Wi-Fi cell that loses 1 to 5% of their frames and in which a laptop downloads with CUBIC; from 60 to 120 s.',
  measures: [measure('cell', 'Serves a busy Wi-Fi cell', 'share of the path, worst', { min: 0.5 })],
  draw(random) {
    const loss = { rate: `${Math.round(random.between(10, 50)) / 10}%` };
    const scenario = {
      duration: '120s',
      warmup: '60s',
      routers: ['core', 'ap'],
      hosts: ['source', 'server', 'neighbour', { name: 'phone', count: 5 }],
      links: [
        bottleneck('ap', drawPath(random)),
        fastLink('source', 'core'),
        fastLink('server', 'ap', { delay: '15ms' }),
      ],
      cells: [{ accessPoint: 'ap', stations: ['neighbour', { hosts: 'phone', loss }] }],
      sessions: [video(['phone']), download('cubic')],
    };
    return { scenario, probes: probes(OF_PATH) };
  },
};

const SLOW_LEAVES = 'Bears slow leaves';
/** Of the bottleneck, so that only probing finds what is spare. */
const CROSS_TRAFFIC = 0.3;
const leave: Trial = {
  name: 'leave',
  setting: 'A leave takes 2 s at a bottleneck of which a constant stream takes 30%; from 120 to 240 s.',
  measures: [
    measure('leave-fill', SLOW_LEAVES, 'share of what is spare', { min: 0.7 }),
    measure('leave-loss', SLOW_LEAVES, 'loss', { max: 0.01 }),
  ],
  draw(random) {
    const path = drawPath(random);
    const params = { rate: kbps(CROSS_TRAFFIC * path.rate), jitter: true };
    const sessions = [video(['viewer']), { protocol: 'cbr', sender: 'server', receivers: ['neighbour'], params }];
    return {
      scenario: { ...SETTLED, ...dumbbell(path, { leaveLatency: '2s' }), sessions },
      probes: [{ expect: OF_PATH, per: 1 - CROSS_TRAFFIC }, ...probes(LOSS)],
    };
  },
};

const CHURN = 'Serves viewers who come and go';
const churn: Trial = {
  name: 'churn',
  setting:
    'Ten viewers behind each of three bottlenecks stay for 30 s and are away for 15 s, on average; from 60 to 240 s.',
  measures: [
    measure('churn-fill', CHURN, 'share of the path, mean', { min: 0.6 }),
    measure('churn-loss', CHURN, 'loss, mean', { max: 0.01 }),
  ],
  draw(random) {
    const network = fan(drawPaths(random, 3), 10);
    const sessions = [video(['viewer'], { churn: { stay: '30s', away: '15s' } })];
    return {
      scenario: { ...SETTLED, warmup: '60s', ...network, sessions },
      probes: probes({ ...OF_PATH, over: 'mean' }, { ...LOSS, over: 'mean' }),
    };
  },
};

/** What any multicast protocol should do. They decide the ranking. */
export const CORE_TRIALS: readonly Trial[] = [
  paths,
  radio,
  beside('tcp-droptail', 'Shares with TCP', 'newreno', 'NewReno'),
  beside('tcp-red', 'Shares with TCP', 'newreno', 'NewReno', 'red'),
  start,
  fall,
  crowd,
];

/** Then what today's networks add. */
export const TRIALS: readonly Trial[] = [
  ...CORE_TRIALS,
  cell,
  beside('cubic', 'Shares with CUBIC', 'cubic', 'CUBIC'),
  beside('bbr', 'Shares with BBR', 'bbr', 'BBR'),
  leave,
  churn,
];
