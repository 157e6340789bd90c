import type { Figure } from '../../../web/sweep/figure.ts';
import type { HostSeries } from '../../run/run-series.ts';
import { mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../sweep/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Claim, Experiment, Paper } from '../paper.ts';
import { receiversOf, seriesOf, timeLine } from './measures.ts';

/** From and to, in seconds. */
type Period = readonly [number, number];

const BEFORE: Period = [60, 100];
const DURING: Period = [100, 200];
const AFTER: Period = [260, 300];
/** In bits a second. */
const CEILINGS = [600e3, 1100e3, 1600e3];
const ALL_CEILINGS = 3300e3;
const INFERRED = "The core's rates, which client has which link, queues of 50, epochs of 2 s and reports every second.";

function eachSecond({ times, values }: HostSeries, [from, to]: Period): number[] {
  return Array.from({ length: to - from }, (_, second) => values[times.findLastIndex((time) => time <= from + second)]);
}

const streamRates = (run: SweepRun): HostSeries[] =>
  CEILINGS.map((_, index) => seriesOf(run, 'server', 'streamRate', `stream ${index + 1}`));
const crossTraffic = (run: SweepRun): HostSeries => seriesOf(run, 'b', 'throughput');

function serverRate(run: SweepRun, period: Period): number[] {
  const streams = streamRates(run).map((series) => eachSecond(series, period));
  return streams[0].map((_, second) => streams.reduce((sum, rates) => sum + rates[second], 0));
}

/** For each client, the stream that it held longest less the best one for its link. */
function streamOffsets(run: SweepRun, period: Period): number[] {
  return receiversOf(run, 'video').map(({ host, bestLevel = NaN }) => {
    const stays = groupBy(eachSecond(seriesOf(run, host, 'level'), period), (stream) => stream);
    const [[longest]] = [...stays.values()].sort((a, b) => b.length - a.length);
    return longest - bestLevel;
  });
}

const shareOf = (values: readonly number[], holds: (value: number) => boolean): number =>
  mean(values.map((value) => Number(holds(value))));

function onOwnStream(says: string, paper: string, period: Period, min: number): Claim {
  return {
    says,
    paper,
    measured: `clients mostly on their link's stream from ${period[0]} to ${period[1]} s`,
    unit: 'fraction',
    measure: ([run]) => shareOf(streamOffsets(run, period), (offset) => offset === 0),
    accept: { min },
  };
}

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

const againstUdp: Experiment = {
  name: 'simulcast-udp',
  title: 'Against UDP',
  source: 'Figs. 3 to 6',
  inferred: INFERRED,
  figures: (runs) => figures(runs, 'UDP'),
  claims: [
    {
      says: 'All three streams climb to their highest rates.',
      paper: '"around" 50 s, read as within a quarter',
      measured: 'time until the last has',
      unit: 's',
      measure: ([run]) =>
        Math.max(
          ...streamRates(run).map(({ times, values }, index) => times[values.indexOf(CEILINGS[index])] ?? Infinity),
        ),
      accept: { min: 37.5, max: 62.5 },
      whyNot:
        'Our clients all start on stream 1, so the streams climb one after the other. The paper gives neither the first stream nor the epoch.',
    },
    onOwnStream('Each client finds the stream that suits its link.', 'all clients', BEFORE, 1),
    {
      says: 'The server slows down while the UDP flow runs.',
      paper: '"reduces its transmission rate", read as by one decrease or more',
      measured: 'its rate from 100 to 200 s, over its highest',
      unit: 'fraction',
      measure: ([run]) => mean(serverRate(run, DURING)) / ALL_CEILINGS,
      accept: { max: 0.8 },
    },
    {
      says: 'Clients move to slower streams meanwhile.',
      paper: '"most"',
      measured: "clients mostly below their link's stream from 100 to 200 s",
      unit: 'fraction',
      measure: ([run]) => shareOf(streamOffsets(run, DURING), (offset) => offset < 0),
      accept: { min: 0.5 },
    },
    onOwnStream('Afterwards they return to their streams.', 'all clients', AFTER, 1),
  ],
};

const againstTcp: Experiment = {
  name: 'simulcast-tcp',
  title: 'Against TCP',
  source: 'Figs. 7 to 10',
  inferred: `${INFERRED} TCP's least timeout is 1 s.`,
  figures: (runs) => figures(runs, 'TCP'),
  claims: [
    {
      says: 'The Tahoe flow often gets more than 0.4 Mb/s.',
      paper: '"many times", read as a quarter of the time',
      measured: 'seconds in which it does',
      unit: 'fraction',
      measure: ([run]) => shareOf(eachSecond(crossTraffic(run), DURING), (rate) => rate > 400e3),
      accept: { min: 0.25 },
      whyNot:
        'Streams slow down only from 5.5% loss. Once they fill the link, TCP spends most of its time in timeouts, at a lower loss than that.',
    },
    {
      says: 'At its best it gets 1.2 Mb/s.',
      paper: '1.2 Mb/s, read as at least',
      measured: 'its best second',
      unit: 'bps',
      measure: ([run]) => Math.max(...eachSecond(crossTraffic(run), DURING)),
      accept: { min: 1200e3 },
    },
    {
      says: 'The server gives up some bandwidth for a while.',
      paper: '"about" 0.5 Mb/s, read as within a factor of 2',
      measured: 'its deepest fall below its highest rate',
      unit: 'bps',
      measure: ([run]) => ALL_CEILINGS - Math.min(...serverRate(run, DURING)),
      accept: { min: 250e3, max: 1000e3 },
    },
    onOwnStream('Clients keep their streams meanwhile.', '"most"', DURING, 0.5),
  ],
};

export const simulcast: Paper = {
  name: 'simulcast',
  title: 'Simulcast',
  citation:
    'Bouras, Gkamas, Karaliotas and Stamos, "Behaviour investigation using simulation for redundant multicast transmission supporting adaptive QoS", IEEE ICON, 2002',
  experiments: [againstUdp, againstTcp],
};
