import type { Figure } from '../../../web/chart/figure.ts';
import type { HostSeries } from '../../run/run-series.ts';
import { mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../../core/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Experiment, Paper } from '../paper.ts';
import {
  casesOf,
  numberOf,
  receiversOf,
  type Runs,
  seriesOf,
  shareOf,
  timeLine,
  valueAt,
  withinAQuarter,
} from './measures.ts';

/** From and to, in seconds. */
type Period = readonly [number, number];

const BEFORE: Period = [60, 100];
const DURING: Period = [100, 200];
const AFTER: Period = [260, 300];
/** In bits a second. */
const CEILINGS = [600e3, 1100e3, 1600e3];
const FULL_RATE = CEILINGS.reduce((sum, rate) => sum + rate);
const NETWORK =
  "The core's rates, which client has which link, queues of 50, the first stream and reports every second.";

function eachSecond(series: HostSeries, [from, to]: Period): number[] {
  return Array.from({ length: to - from }, (_, second) => valueAt(series, from + second));
}

const streamRates = (run: SweepRun): HostSeries[] =>
  CEILINGS.map((_, index) => seriesOf(run, 'server', 'streamRate', `stream ${index + 1}`));
const crossTraffic = (run: SweepRun): HostSeries => seriesOf(run, 'b', 'throughput');

function serverRate(run: SweepRun, period: Period): number[] {
  const streams = streamRates(run).map((series) => eachSecond(series, period));
  return streams[0].map((_, second) => streams.reduce((sum, rates) => sum + rates[second], 0));
}

/** For each client, second by second, its stream less its link's: the last whose highest rate the link carries. */
function streamOffsets(run: SweepRun, period: Period): number[][] {
  return receiversOf(run, 'video').map(({ host, pathCapacity }) => {
    const own = CEILINGS.filter((ceiling) => ceiling <= pathCapacity).length;
    return eachSecond(seriesOf(run, host, 'level'), period).map((stream) => stream - own);
  });
}

function commonest(values: readonly number[]): number {
  return [...groupBy(values, (value) => value).values()].sort((a, b) => b.length - a.length)[0][0];
}

const inBothRuns = (runs: Runs, measure: (run: SweepRun) => number): Cases =>
  casesOf(runs, (run) => run.values.sweep, measure);

function figures([run]: readonly SweepRun[], cross: string): Figure[] {
  const axes = { x: { label: 'Time', unit: 's' }, y: { label: 'Rate', unit: 'bps' } };
  return [
    {
      title: `The server's streams and ${cross}, seed ${run.seed}`,
      ...axes,
      lines: [...streamRates(run).map((series) => timeLine(series.line, series)), timeLine(cross, crossTraffic(run))],
    },
    {
      title: `What one client of each speed receives, seed ${run.seed}`,
      ...axes,
      lines: ['low', 'medium', 'high'].map((speed) => timeLine(speed, seriesOf(run, `${speed}-far-1`, 'throughput'))),
    },
  ];
}

const start: Experiment = {
  name: 'simulcast-start',
  title: 'Before the cross traffic',
  source: 'Figs. 3 to 10',
  sweeps: ['simulcast-udp', 'simulcast-tcp'],
  inferred: [NETWORK],
  claims: [
    {
      says: 'All three streams soon reach their highest rates.',
      paper: '"around" 50 s',
      measured: 'time until the last has',
      unit: 's',
      measure: (runs) =>
        inBothRuns(runs, (run) =>
          Math.max(
            ...streamRates(run).map(({ times, values }, index) => numberOf(times[values.indexOf(CEILINGS[index])])),
          ),
        ),
      accept: withinAQuarter(50),
      everySeed: true,
      oneRun: true,
      whyNot: 'The clients all start on stream 1, so the streams climb one after the other, by a step in each epoch.',
    },
    {
      says: 'Every client finds the stream that suits its link.',
      paper: 'all clients',
      measured: "clients mostly on their link's stream from 60 to 100 s",
      unit: 'fraction',
      measure: (runs) =>
        inBothRuns(runs, (run) => shareOf(streamOffsets(run, BEFORE), (offsets) => commonest(offsets) === 0)),
      accept: { min: 1 },
      everySeed: true,
      oneRun: true,
    },
  ],
};

const againstUdp: Experiment = {
  name: 'simulcast-udp',
  title: 'Against UDP',
  source: 'Figs. 3 to 6',
  inferred: [NETWORK],
  figures: (runs) => figures(runs, 'UDP'),
  claims: [
    {
      says: 'The server slows down while the UDP flow runs.',
      paper: '"reduces its transmission rate", read as by one decrease or more',
      measured: 'its rate from 100 to 200 s ÷ from 60 to 100 s',
      measure: ([run]) => mean(serverRate(run, DURING)) / mean(serverRate(run, BEFORE)),
      accept: { max: 0.8 },
      oneRun: true,
    },
    {
      says: 'Most clients move to slower streams meanwhile.',
      paper: '"most"',
      measured: "clients mostly below their link's stream from 100 to 200 s",
      unit: 'fraction',
      measure: ([run]) => shareOf(streamOffsets(run, DURING), (offsets) => commonest(offsets) < 0),
      accept: { above: 0.5 },
      oneRun: true,
    },
    {
      says: 'Afterwards every client returns to its stream, and keeps it.',
      paper: '"until the end"',
      measured: "clients that stay on their link's stream from 260 to 300 s",
      unit: 'fraction',
      measure: ([run]) => shareOf(streamOffsets(run, AFTER), (offsets) => offsets.every((offset) => offset === 0)),
      accept: { min: 1 },
      everySeed: true,
      oneRun: true,
      whyNot:
        "By the paper's own rules an unloaded client at its stream's highest rate tries the next stream whenever its ban ends. So the clients return, but only those on the fastest stream can stay.",
      evidence: [
        {
          measured: 'Clients from 260 to 300 s',
          unit: 'fraction',
          measure: ([run]) => ({
            "mostly on their link's stream": shareOf(streamOffsets(run, AFTER), (offsets) => commonest(offsets) === 0),
            'try a faster one': shareOf(streamOffsets(run, AFTER), (offsets) => offsets.some((offset) => offset > 0)),
          }),
        },
      ],
    },
  ],
};

const bestSecond = (run: SweepRun): number => Math.max(...eachSecond(crossTraffic(run), DURING));

const againstTcp: Experiment = {
  name: 'simulcast-tcp',
  title: 'Against TCP',
  source: 'Figs. 7 to 10',
  inferred: [NETWORK, 'TCP has the window of 20 packets and the least timeout of 1 s that ns-2 had in 2002.'],
  figures: (runs) => figures(runs, 'TCP'),
  claims: [
    {
      says: 'The Tahoe flow often gets more than 0.4 Mb/s.',
      paper: '"many times", read as five or more',
      measured: 'times that its rate rises above that, second by second',
      measure([run]) {
        const isAbove = eachSecond(crossTraffic(run), DURING).map((rate) => rate > 400e3);
        return isAbove.filter((above, second) => above && !isAbove[second - 1]).length;
      },
      accept: { min: 5 },
      oneRun: true,
      whyNot: 'Streams slow down only from 5.5% loss, and TCP gives way long before that.',
      evidence: [
        {
          measured: 'Seconds beside TCP in which every stream is at its highest rate',
          unit: 'fraction',
          measure: ([run]) => shareOf(serverRate(run, DURING), (rate) => rate >= FULL_RATE),
        },
      ],
    },
    {
      says: 'At its best it gets 1.2 Mb/s.',
      paper: '1.2 Mb/s',
      measured: 'its best second',
      unit: 'bps',
      measure: ([run]) => bestSecond(run),
      accept: withinAQuarter(1200e3),
      oneRun: true,
      whyNot:
        'Its best second is about 1.6 Mb/s in runs where the server gives way for longer, and about half of that in the others.',
      evidence: [
        {
          measured: 'Runs whose best second is',
          unit: 'fraction',
          measure: ([run]) => ({
            'under 0.9 Mb/s': Number(bestSecond(run) < 900e3),
            'over 1.5 Mb/s': Number(bestSecond(run) > 1500e3),
          }),
        },
      ],
    },
    {
      says: 'The server gives up some bandwidth for a while.',
      paper: '"about" 0.5 Mb/s',
      measured: 'its deepest fall below its highest rate before',
      unit: 'bps',
      measure: ([run]) => Math.max(...serverRate(run, BEFORE)) - Math.min(...serverRate(run, DURING)),
      accept: withinAQuarter(500e3),
      oneRun: true,
    },
    {
      says: 'Most clients do not move to a slower stream meanwhile.',
      paper: '"most", as against one that "tries to join stream one"',
      measured: "clients that stay on their link's stream or above it from 100 to 200 s",
      unit: 'fraction',
      measure: ([run]) => shareOf(streamOffsets(run, DURING), (offsets) => offsets.every((offset) => offset >= 0)),
      accept: { above: 0.5 },
      oneRun: true,
    },
  ],
};

export const simulcast: Paper = {
  name: 'simulcast',
  title: 'Simulcast',
  citation:
    'Bouras, Gkamas, Karaliotas and Stamos, "Behaviour investigation using simulation for redundant multicast transmission supporting adaptive QoS", IEEE ICON, 2002',
  fitted: 'An epoch of 1.5 s. The paper gives none, and unfitted it is 2 s.',
  experiments: [start, againstUdp, againstTcp],
};
